#ifndef SB_COMMON_OPTION_H
#define SB_COMMON_OPTION_H

#include <math.h>

#include "stiffbench_method.h"

/* An option whose default depends on the method's mode or on the problem. */
static inline double sb_option_or(const sb_context *context, int option, double fallback) {
    return isnan(context->options[option]) ? fallback : context->options[option];
}

#endif
