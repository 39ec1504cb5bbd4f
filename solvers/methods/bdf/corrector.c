/* The simplified Newton iteration of a BDF step, and when its matrix is renewed. */
#include "solvers/methods/bdf/state.h"

#include <float.h>
#include <math.h>

enum { MAX_ITERATIONS = 4, MAX_THOROUGH_ITERATIONS = 50, GUARDED_STEPS = 10 };

static const double unknown_eta = 100;

/* The work of factoring, over that of one iteration. */
static double factoring_cost(const sb_context *context) {
    const sb_structure *structure = &context->problem.structure;
    switch (structure->storage) {
    case SB_BAND:
        return 1 + (structure->lower + structure->upper) / 6.0;
    case SB_SPARSE:
        return 1 + sqrt(context->n) / 6;
    default:
        return 1 + context->n / 12.0;
    }
}

void sb_bdf_corrector_create(sb_bdf *bdf) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    sb_context *context = bdf->context;
    corrector->jacobian = sb_jacobian_create(context);
    corrector->matrix = sb_matrix_create(context);
    double cost = factoring_cost(context);
    corrector->window = bdf->classic ? 1 / 0.6 : cost < 4 ? 1.001 : 1.5;
    corrector->jacobian_life = (int)50;
}

void sb_bdf_corrector_reset(sb_bdf *bdf) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    corrector->factored_for = corrector->jacobian_for = corrector->previous_leading = 0;
    corrector->guarded_steps = 0;
}

/* At the iterate: f for y' = f, else the residual. */
static sb_outcome evaluate(sb_bdf *bdf, double t) {
    const sb_bdf_vectors *v = &bdf->v;
    return bdf->context->form == SB_FORM_ODE
               ? sb_eval_rhs(bdf->context, t, v->y, v->delta)
               : sb_eval_residual(bdf->context, t, v->y, v->yp, v->delta);
}

/* Follows evaluate, whose result spares a difference Jacobian one call. */
static sb_outcome renew_jacobian(sb_bdf *bdf, double t, double leading) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    const sb_bdf_vectors *v = &bdf->v;
    bool usable = bdf->context->form & (SB_FORM_ODE | SB_FORM_IMPLICIT);
    sb_outcome outcome = sb_jacobian_update(bdf->context, corrector->jacobian, t, v->y, v->yp,
                                            usable ? v->delta : NULL);
    corrector->jacobian_for = outcome == SB_SUCCESS ? leading : 0;
    corrector->factored_for = 0;
    corrector->jacobian_age = 0;
    corrector->eta = unknown_eta;
    corrector->rate = 0;
    return outcome;
}

static sb_outcome factor(sb_bdf *bdf, double leading) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    bdf->context->stats.factorizations++;
    sb_outcome outcome = sb_matrix_factor(corrector->matrix, corrector->jacobian, leading);
    corrector->factored_for = outcome == SB_SUCCESS ? leading : 0;
    return outcome;
}

/* Follows evaluate. Returns the norm of the change. */
static double update(sb_bdf *bdf, bool first, double leading) {
    const sb_bdf_corrector *corrector = &bdf->corrector;
    if (bdf->context->form == SB_FORM_ODE) {
        bdf->kernels->subtract(&bdf->v);
    }
    sb_matrix_solve(corrector->matrix, bdf->v.delta);
    bdf->context->stats.newton_iters++;
    /* With factors for another step, this lies between what stiff and slow components need. */
    double damping = 2 / (1 + leading / corrector->factored_for);
    return sqrt(bdf->kernels->correct(&bdf->v, first, -damping, leading) / bdf->context->n);
}

/* Follows evaluate. A change below `rounding` ends it. */
static sb_outcome iterate(sb_bdf *bdf, double t, double rounding) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    double tolerance = bdf->classic ? 0.33 : 0.33;
    double first_norm = 0;
    for (int m = 0;; m++) {
        double norm = update(bdf, m == 0, bdf->step.leading);
        if (!isfinite(norm)) {
            return SB_OVERFLOW;
        }
        /* After a failure the step may be so small that any change is, even without a root. */
        bool trusted = m > 0 || corrector->guarded_steps == 0;
        if (trusted && norm <= rounding) {
            return SB_SUCCESS;
        }
        if (m == 0) {
            first_norm = norm;
        } else {
            double ratio = norm / first_norm;
            corrector->rate = m == 1 ? ratio : m == 2 ? sqrt(ratio) : cbrt(ratio);
            if (!(corrector->rate <= 0.9)) {
                return SB_NO_CONVERGENCE;
            }
            corrector->eta = corrector->rate / (1 - corrector->rate);
        }
        if (trusted && corrector->eta * norm <= tolerance) {
            return SB_SUCCESS;
        }
        if (m + 1 == MAX_ITERATIONS) {
            return SB_NO_CONVERGENCE;
        }
        sb_outcome outcome = evaluate(bdf, t);
        if (outcome != SB_SUCCESS) {
            return outcome;
        }
    }
}

static bool within(double leading, double former, double window) {
    return fabs(leading) <= window * fabs(former) && fabs(former) <= window * fabs(leading);
}

/* Decides what to renew before the iteration, and how far its last rate still holds. */
static bool wants_jacobian(sb_bdf *bdf) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    double leading = bdf->step.leading;
    bool changed = leading != corrector->previous_leading;
    corrector->previous_leading = leading;
    if (!within(leading, corrector->factored_for, corrector->window)) {
        corrector->factored_for = 0;
    }
    if (bdf->classic) {
        corrector->eta = changed ? unknown_eta : corrector->eta;
        return corrector->factored_for == 0;
    }
    corrector->eta = fmax(corrector->eta, 0.005) * 1.3;
    double mismatch = 0;
    if (corrector->factored_for != 0) {
        mismatch = fabs((leading - corrector->factored_for) / (leading + corrector->factored_for));
        corrector->eta = fmax(corrector->eta, mismatch);
    }
    if (changed) {
        corrector->eta *= 2;
    }
    if (corrector->factored_for == 0 && corrector->rate > 0.02) {
        return true;
    }
    return ++corrector->jacobian_age > corrector->jacobian_life ||
           !within(leading, corrector->jacobian_for, 10) || corrector->rate > 0.2 + mismatch;
}

static sb_outcome predict_and_correct(sb_bdf *bdf, double t, bool new_jacobian) {
    double size = bdf->kernels->predict(&bdf->v, bdf->order, &bdf->step);
    sb_outcome outcome = evaluate(bdf, t);
    if (outcome == SB_SUCCESS && new_jacobian) {
        outcome = renew_jacobian(bdf, t, bdf->step.leading);
    }
    if (outcome == SB_SUCCESS && bdf->corrector.factored_for == 0) {
        outcome = factor(bdf, bdf->step.leading);
    }
    if (outcome != SB_SUCCESS) {
        return outcome;
    }
    double roundings = bdf->classic ? 100 : 4;
    return iterate(bdf, t, roundings * DBL_EPSILON * sqrt(size / bdf->context->n));
}

sb_outcome sb_bdf_correct(sb_bdf *bdf, double t) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    if (bdf->context->fixed_steps) {
        bdf->kernels->predict(&bdf->v, bdf->order, &bdf->step);
        return sb_bdf_correct_thoroughly(bdf, t, bdf->step.leading);
    }
    bool new_jacobian = wants_jacobian(bdf);
    sb_outcome outcome = predict_and_correct(bdf, t, new_jacobian);
    bool blames_matrix = outcome == SB_NO_CONVERGENCE || outcome == SB_SINGULAR;
    if (blames_matrix && !new_jacobian) {
        outcome = predict_and_correct(bdf, t, true);
    }
    if (outcome != SB_SUCCESS) {
        corrector->factored_for = corrector->jacobian_for = 0;
        corrector->guarded_steps = bdf->guard ? GUARDED_STEPS : 0;
    }
    return outcome;
}

sb_outcome sb_bdf_correct_thoroughly(sb_bdf *bdf, double t, double leading) {
    sb_bdf_corrector *corrector = &bdf->corrector;
    int n = bdf->context->n;
    bool slow = corrector->jacobian_for == 0;
    double previous = INFINITY;
    for (int m = 0; m < MAX_THOROUGH_ITERATIONS; m++) {
        sb_outcome outcome = evaluate(bdf, t);
        if (outcome == SB_SUCCESS && slow) {
            outcome = renew_jacobian(bdf, t, leading);
        }
        if (outcome == SB_SUCCESS && !within(leading, corrector->factored_for, 1.001)) {
            outcome = factor(bdf, leading);
        }
        if (outcome != SB_SUCCESS) {
            return outcome;
        }
        double norm = update(bdf, m == 0, leading);
        if (!isfinite(norm)) {
            return SB_OVERFLOW;
        }
        /* The formula's own error may be far below the tolerance, so go on while it pays. */
        double rounding = 4 * DBL_EPSILON * sb_rms_norm(n, bdf->v.y, bdf->v.newton_scales);
        double rate = norm / previous;
        bool stalled = slow && rate > 0.5 && norm <= 1;
        if (norm <= rounding || stalled || (m > 0 && rate < 0.5 && rate * norm <= 1e-6)) {
            return SB_SUCCESS;
        }
        slow = rate > 0.1;
        previous = norm;
    }
    return SB_NO_CONVERGENCE;
}
