/* Variables that must not cross zero, by declaration or by their equations. */
#ifndef SB_DRIVER_SIGNS_H
#define SB_DRIVER_SIGNS_H

#include "solvers/driver/integrator.h"

/* With context->nonnegative: sets what is negative by far less than its tolerance to zero, and
 * returns whether there was any. A method that keeps f at the end of a step calls this first. */
bool sb_clip_negatives(sb_context *context, double *y);
/* With context->nonnegative: clips, and turns down an attempt that is negative by more. */
sb_outcome sb_enforce_signs(sb_context *context, sb_attempt *step);

sb_outcome sb_examine_barriers(sb_context *context, const sb_attempt *step);

static inline bool sb_newly_negative(sb_context *context, const sb_attempt *step, int i) {
    return step->y_new[i] < -context->atol[i] && !sb_integrator_of(context)->may_be_negative[i];
}

/* Turns down an attempt that takes a variable well below zero, although at zero f does not let it
 * fall. No error estimate sees that: a rate such as y / (K + y) looks the same on both sides, and a
 * concentration that is negative by less than atol may run away. */
static inline sb_outcome sb_check_barriers(sb_context *context, const sb_attempt *step) {
    for (int i = 0; i < context->n; i++) {
        if (sb_newly_negative(context, step, i)) {
            return sb_examine_barriers(context, step);
        }
    }
    return SB_SUCCESS;
}

#endif
