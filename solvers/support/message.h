/* Error messages, and the nearest valid name for a mistyped one. */
#ifndef SB_SUPPORT_MESSAGE_H
#define SB_SUPPORT_MESSAGE_H

#include "stiffbench.h"

/* Writes the message, if error is not NULL, and returns status. */
sb_status sb_error_set(sb_error *error, sb_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Start as {.typed = text}, offer each valid name, then read name. */
typedef struct sb_nearest {
    const char *typed;
    char name[64]; /* "" until a name is offered */
    int distance;
} sb_nearest;

void sb_nearest_offer(sb_nearest *nearest, const char *name);

/* "unknown <kind> '<typed>'; did you mean '<name>'?", as SB_BAD_INPUT. */
sb_status sb_error_unknown(sb_error *error, const char *kind, const sb_nearest *nearest);

#endif
