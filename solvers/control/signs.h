/* The constraint that variables stay non-negative. */
#ifndef SB_CONTROL_SIGNS_H
#define SB_CONTROL_SIGNS_H

#include "stiffbench_method.h"

/* Sets what is negative by far less than its tolerance to zero, and returns whether there was any.
 * A method that keeps f at the end of a step calls this before it evaluates that. */
static inline bool sb_clip_negatives(const sb_context *context, double *y) {
    bool clipped = false;
    for (int i = 0; context->nonnegative && i < context->n; i++) {
        if (context->nonnegative[i] && y[i] < 0 &&
            (y[i] >= -0.1 * context->atol[i] || context->fixed_steps)) {
            y[i] = 0;
            clipped = true;
        }
    }
    return clipped;
}

#endif
