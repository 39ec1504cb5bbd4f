#include "solvers/driver/signs.h"

#include "solvers/driver/services.h"
#include "solvers/support/scalar.h"

#include <string.h>

enum { NEGATIVES_BEFORE_RESTART = 8, MAX_NEGATIVE_REJECTIONS = 100, CLIPS_BEFORE_CHECK = 64 };

/* The fraction of atol that may be clipped. */
static const double negligible = 0.1;

bool sb_clip_negatives(sb_context *context, double *y) {
    bool clipped = false;
    for (int i = 0; i < context->n; i++) {
        if (context->nonnegative[i] && y[i] < 0 &&
            (y[i] >= -negligible * context->atol[i] || context->fixed_steps)) {
            y[i] = 0;
            clipped = true;
        }
    }
    sb_integrator_of(context)->clipped |= clipped;
    return clipped;
}

static sb_outcome report_negative(sb_context *context, int i) {
    return sb_abort(context, SB_NEGATIVE_VALUE,
                    "%s is declared non-negative, but the equations drive it below zero",
                    sb_label(context, i).text);
}

/* Steps so short that each is clipped would hide equations that break the constraint. */
static sb_outcome check_slopes_at_zero(sb_context *context, const sb_attempt *step) {
    double *f = sb_integrator_of(context)->work;
    if (context->form != SB_FORM_ODE || context->fixed_steps ||
        sb_eval_rhs(context, step->t + step->h, step->y_new, f) != SB_SUCCESS) {
        return SB_SUCCESS;
    }
    for (int i = 0; i < context->n; i++) {
        if (context->nonnegative[i] && step->y_new[i] == 0 &&
            f[i] * step->h < -1e-3 * context->atol[i]) {
            return report_negative(context, i);
        }
    }
    return SB_SUCCESS;
}

static sb_outcome reject_negative(sb_integrator *integrator, sb_attempt *step, int i) {
    sb_context *context = &integrator->context;
    if (++integrator->negative_rejections > MAX_NEGATIVE_REJECTIONS) {
        return report_negative(context, i);
    }
    /* A multistep method's history knows nothing of values that were set to zero. */
    integrator->must_restart = integrator->negative_rejections % NEGATIVES_BEFORE_RESTART == 0;
    /* Aim at the zero, where an event may be waiting; halve if that has not helped. */
    double to_zero =
        (step->y[i] + 0.5 * negligible * context->atol[i]) / (step->y[i] - step->y_new[i]);
    bool aims = step->failures == 0 || to_zero < 0.5;
    step->h_next = (aims ? sb_clip(to_zero, 0.01, 1) : 0.5) * step->h;
    return SB_ERROR_TOO_LARGE;
}

sb_outcome sb_enforce_signs(sb_context *context, sb_attempt *step) {
    sb_integrator *integrator = sb_integrator_of(context);
    sb_clip_negatives(context, step->y_new);
    bool clipped = integrator->clipped;
    integrator->clipped = false;
    for (int i = 0; i < context->n; i++) {
        if (context->nonnegative[i] && step->y_new[i] < 0) {
            return reject_negative(integrator, step, i);
        }
    }
    if (!clipped && step->failures == 0) {
        integrator->negative_rejections = 0;
    }
    integrator->clipped_steps = clipped ? integrator->clipped_steps + 1 : 0;
    if (integrator->clipped_steps < CLIPS_BEFORE_CHECK) {
        return SB_SUCCESS;
    }
    integrator->clipped_steps = 0;
    return check_slopes_at_zero(context, step);
}

/* f at one end of the step, with one variable put on zero, or (-1) all the newly negative. */
static bool evaluate_at_zero(sb_context *context, const sb_attempt *step, bool at_end, int only,
                             double *f) {
    double *y = sb_integrator_of(context)->work;
    memcpy(y, at_end ? step->y_new : step->y, (size_t)context->n * sizeof(double));
    for (int i = 0; i < context->n; i++) {
        y[i] = (only < 0 ? sb_newly_negative(context, step, i) : i == only) ? 0 : y[i];
    }
    return sb_eval_rhs(context, at_end ? step->t + step->h : step->t, y, f) == SB_SUCCESS;
}

/* Clears the newly negative variables, or only one, that f takes through zero. */
static void clear_crossings(sb_context *context, const sb_attempt *step, int only) {
    sb_integrator *integrator = sb_integrator_of(context);
    double *f_end = integrator->work + context->n;
    double *f_start = f_end + context->n;
    bool known = context->form == SB_FORM_ODE && !context->fixed_steps &&
                 evaluate_at_zero(context, step, true, only, f_end) &&
                 evaluate_at_zero(context, step, false, only, f_start);
    for (int i = 0; i < context->n; i++) {
        if (only < 0 ? sb_newly_negative(context, step, i) : i == only) {
            integrator->may_be_negative[i] =
                !(known && f_end[i] * step->h >= 0 && f_start[i] * step->h >= 0);
        }
    }
}

sb_outcome sb_examine_barriers(sb_context *context, const sb_attempt *step) {
    /* In units of atol; beyond what the most lenient error test lets through. */
    const double runaway = 1000;
    const double leap = 4;
    clear_crossings(context, step, -1);
    for (int i = 0; i < context->n; i++) {
        if (!sb_newly_negative(context, step, i)) {
            continue;
        }
        if (context->atol[i] == 0) {
            sb_integrator_of(context)->may_be_negative[i] =
                true; /* no step would be short enough */
        } else if (step->y_new[i] < leap * step->y[i]) {
            return SB_ERROR_TOO_LARGE;
        } else if (step->y_new[i] < -runaway * context->atol[i]) {
            clear_crossings(context, step, i);
            if (sb_newly_negative(context, step, i)) {
                return sb_abort(context, SB_NEGATIVE_VALUE,
                                "an error below atol has made %s negative, which its equation does "
                                "not allow, and has grown to %.3g; lower atol, or declare it "
                                "non-negative",
                                sb_label(context, i).text, step->y_new[i]);
            }
        }
    }
    return SB_SUCCESS;
}
