/* The hard cases: small inputs on which solvers are known to hang, crash or answer wrongly. */
#ifndef SB_HARD_CASES_H
#define SB_HARD_CASES_H

#include "stiffbench.h"

typedef enum sb_hard_verdict {
    SB_HARD_PASSED,
    SB_HARD_DECLINED, /* the method does not take a problem of this form */
    SB_HARD_FAILED,   /* it stopped, wasted work, or was somewhat less accurate than allowed */
    SB_HARD_WRONG     /* a success with over ten times the error allowed */
} sb_hard_verdict;

typedef struct sb_hard_result {
    sb_hard_verdict verdict;
    char note[SB_MESSAGE_SIZE]; /* why it did not pass */
} sb_hard_result;

typedef struct sb_probe sb_probe;

typedef struct sb_hard_case {
    const char *name; /* NULL ends a table */
    const char *expects;
    void (*run)(sb_probe *probe);
} sb_hard_case;

/* NULL past the last. */
const sb_hard_case *sb_hard_case_at(int position);

/* solver and method are as in sb_settings. */
sb_hard_result sb_hard_case_run(const sb_hard_case *hard_case, const char *solver,
                                const sb_method *method);

#endif
