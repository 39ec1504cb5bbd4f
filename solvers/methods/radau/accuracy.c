/* How accurate a Radau step must be, and is: the norms, Newton's test and the error estimate. */
#include "solvers/control/defect.h"
#include "solvers/control/quick.h"
#include "solvers/methods/radau/state.h"

#include <float.h>
#include <math.h>

static const double rounding = 1e-16;

/* The estimate shrinks like h^(s+1), and the true error like h^(2s). So the estimate may be larger
 * than the tolerance, by 0.1 rtol^-exponent. */
static double leniency_exponent(const sb_radau_table *table) {
    return (table->stages - 1) / (2.0 * table->stages);
}

void sb_radau_set_order(sb_radau *method, const sb_radau_table *table) {
    int s = table->stages;
    double rtol = sb_max(method->stages.context->rtol, 10 * rounding);
    double tolerance = method->rules == SB_RADAU_TUNED ? 0.02 : 0.03;
    if (sb_radau_minds_index(method)) {
        /* What the iteration leaves in the constraints, each level of index divides by h. */
        tolerance *= sb_clip(1e-11 / rtol, 0.003, 1);
    }
    method->tolerance_factor = 1;
    if (method->rules == SB_RADAU_MODERN) {
        method->tolerance_factor = 0.1 * pow(rtol, -leniency_exponent(table));
        rtol *= method->tolerance_factor;
        tolerance = sb_min(tolerance, pow(rtol, (s - 1.0) / (s + 1)));
    }
    if (method->rules != SB_RADAU_CLASSIC && method->stages.context->rtol > 0) {
        tolerance = sb_max(method->newton_factor * tolerance, 10 * rounding / rtol);
    }
    method->newton.tolerance = tolerance;
    method->newton.max_iterations = method->stages.context->fixed_steps ? 50 : 7 + 5 * (s - 3) / 2;
    method->stages.table = table;
    method->attempts_at_order = 0;
    method->wants_lower_order = false;
    method->controller.last_h = 0;
    method->factored_h = 0;
}

/* Each variable gets the leniency of its own relative tolerance, which is far above rtol where atol
 * dominates. */
static void set_scales_by_variable(sb_radau *method, double newton_factor) {
    const sb_context *context = method->stages.context;
    /* Less than in theory: in a stiff variable the true error has no higher order than the
     * estimate. */
    double exponent = leniency_exponent(method->stages.table) * 2 / 3;
    if (method->strict_steps > 0 && context->max_index == 1) {
        exponent = sb_min(exponent, 0.1);
    }
    for (int i = 0; i < context->n; i++) {
        double size = fabs(method->stages.y[i]);
        double scale = 1 / (context->atol[i] + context->rtol * size + DBL_MIN);
        method->newton_scales[i] = newton_factor * scale;
        method->error_scales[i] =
            scale * 10 * sb_rough_power(sb_max(size * scale, 1000), -exponent);
    }
}

static bool atol_dominates(const sb_context *context, const double *y) {
    double relative = 100 * context->rtol * sb_max_norm(context->n, y, NULL);
    for (int i = 0; i < context->n; i++) {
        if (context->atol[i] <= relative) {
            return false;
        }
    }
    return true;
}

/* Each level of index divides a variable's error by h, which no step can help. */
static void discount_higher_index(sb_radau *method, int failures) {
    const sb_context *context = method->stages.context;
    double size = fabs(method->stages.h);
    /* The estimate really grows by gamma / h a level. */
    double discount = method->rules == SB_RADAU_TUNED ? 0.1 * size : size;
    bool restarting = !method->last.table && context->stats.restarts > 0;
    if ((failures >= 3 || restarting) && method->rules != SB_RADAU_CLASSIC) {
        discount = 0; /* what the last step left of its constraints does not shrink with this one */
    }
    for (int i = 0; i < context->n; i++) {
        for (int level = 1; level < context->problem.index[i]; level++) {
            method->newton_scales[i] *= size;
            method->error_scales[i] *= discount;
        }
    }
}

void sb_radau_set_scales(sb_radau *method, int failures) {
    const sb_context *context = method->stages.context;
    const double *y = method->stages.y;
    if (method->rules == SB_RADAU_TUNED) {
        set_scales_by_variable(method, 1);
    } else if (method->rules == SB_RADAU_MODERN && atol_dominates(context, y)) {
        /* The published rule would loosen atol by a factor that belongs to rtol. */
        set_scales_by_variable(method, context->rtol > 0 ? 1 / method->tolerance_factor : 1);
    } else {
        sb_error_scales(context, y, y, method->newton_scales);
        for (int i = 0; i < context->n; i++) {
            method->error_scales[i] = method->newton_scales[i] /= method->tolerance_factor;
        }
    }
    if (context->max_index > 1) {
        discount_higher_index(method, failures);
    }
}

/* The error that would be left at the last iteration, where 1 is the tolerance. */
static double forecast(const sb_newton *newton, double norm) {
    double left = newton->eta * norm;
    for (int k = newton->iterations + 1; k < newton->max_iterations && left >= newton->tolerance;
         k++) {
        left *= newton->rate;
    }
    return left < newton->tolerance ? 0 : left / newton->tolerance;
}

sb_outcome sb_radau_converge(sb_radau *method, sb_newton *newton, double *ratio) {
    sb_radau_stages *stages = &method->stages;
    sb_context *context = stages->context;
    double per_entry = 1.0 / (stages->table->stages * context->n);
    double eta = sb_max(newton->eta, rounding);
    newton->eta =
        method->rules == SB_RADAU_TUNED ? sb_max(sb_rough_power(eta, 0.8), 0.05) : pow(eta, 0.8);
    newton->rate = method->jacobian_rate;
    double last_contraction = 0;
    *ratio = 0.5;
    for (newton->iterations = 1; newton->iterations <= newton->max_iterations;
         newton->iterations++) {
        double squares = 0;
        sb_outcome outcome = stages->kernel->iterate(stages, &squares);
        if (outcome != SB_SUCCESS) {
            return outcome;
        }
        context->stats.newton_iters++;
        double norm = sqrt(squares * per_entry);
        if (!isfinite(norm)) {
            return SB_OVERFLOW;
        }
        if (newton->iterations > 1 && newton->iterations < newton->max_iterations) {
            double contraction = norm / sb_max(newton->norm, rounding);
            bool averaged = newton->iterations > 2 && method->rules != SB_RADAU_CLASSIC;
            newton->rate = averaged ? sqrt(contraction * last_contraction) : contraction;
            last_contraction = contraction;
            if (newton->rate >= 0.99) {
                /* Updates at the level of rounding do not contract. */
                bool negligible = method->rules != SB_RADAU_CLASSIC && !method->guarded_steps &&
                                  norm < 0.01 * newton->tolerance;
                return negligible ? SB_SUCCESS : SB_NO_CONVERGENCE;
            }
            newton->eta = newton->rate / (1 - newton->rate);
            double left = context->fixed_steps ? 0 : forecast(newton, norm);
            if (left >= 1) {
                *ratio = 0.8 * pow(sb_min(left, 20),
                                   -1.0 / (newton->max_iterations + 3 - newton->iterations));
                return SB_NO_CONVERGENCE;
            }
        }
        newton->norm = norm;
        if (newton->eta * norm <= newton->tolerance &&
            (newton->iterations > 1 || !method->guarded_steps)) {
            return SB_SUCCESS;
        }
    }
    return SB_NO_CONVERGENCE;
}

/* The defect, divided by the real block so that stiff components do not inflate it. */
static double filtered_norm(sb_radau *method) {
    method->stages.kernel->solve(&method->stages, method->estimate);
    return sb_rms_norm(method->stages.context->n, method->estimate, method->error_scales);
}

static sb_outcome estimate_at(sb_radau *method, double fraction, double *error) {
    sb_radau_stages *stages = &method->stages;
    sb_outcome outcome = sb_eval_residual(stages->context, stages->t + fraction * stages->h,
                                          method->argument, method->work, method->estimate);
    *error = outcome == SB_SUCCESS ? filtered_norm(method) : INFINITY;
    return outcome;
}

/* A stiff variable is right at the nodes of however long a step, but events are sought between. */
static sb_outcome check_interpolant(sb_radau *method, const sb_radau_polynomial *polynomial,
                                    double *error) {
    const sb_radau_table *table = polynomial->table;
    double where = 0.5 * (table->c[table->stages / 2 - 1] + table->c[table->stages / 2]);
    double values[SB_RADAU_MAX_STAGES];
    double slopes[SB_RADAU_MAX_STAGES];
    sb_radau_basis(table, where, values, slopes);
    for (int j = 0; j < table->stages; j++) {
        slopes[j] /= method->stages.h;
    }
    sb_radau_combine(&method->stages, polynomial, values, method->stages.y, method->argument);
    sb_radau_combine(&method->stages, polynomial, slopes, NULL, method->work);
    double between = 0;
    sb_outcome outcome = estimate_at(method, where, &between);
    *error = sb_max(*error, between);
    return outcome;
}

sb_outcome sb_radau_estimate(sb_radau *method, bool doubtful, double *error) {
    sb_radau_stages *stages = &method->stages;
    sb_context *context = stages->context;
    const sb_radau_polynomial polynomial = {stages->table, stages->z};
    int n = context->n;
    double weights[SB_RADAU_SLOTS];
    double per_h = 1 / stages->h;
    for (int j = 0; j < SB_RADAU_SLOTS; j++) {
        weights[j] = stages->table->slope_at_start[j] * per_h;
    }
    sb_radau_combine(stages, &polynomial, weights, NULL, method->work);
    sb_outcome outcome = SB_SUCCESS;
    if (context->form == SB_FORM_IMPLICIT) {
        outcome = sb_eval_residual(context, stages->t, stages->y, method->work, method->estimate);
    } else {
        const double *left = method->work;
        if (context->problem.mass) {
            sb_multiply(&context->problem, context->problem.mass, method->work, method->estimate);
            left = method->estimate;
        }
        for (int i = 0; i < n; i++) {
            method->estimate[i] = left[i] - method->slope[i];
        }
    }
    *error = outcome == SB_SUCCESS ? filtered_norm(method) : INFINITY;
    if (outcome == SB_SUCCESS && *error >= 1 && doubtful) {
        /* A start off the slow solution leaves an estimate that no step cures; filter once more. */
        for (int i = 0; i < n; i++) {
            method->argument[i] = stages->y[i] - method->estimate[i];
        }
        double first = *error;
        if (estimate_at(method, 0, error) != SB_SUCCESS || isnan(*error)) {
            *error = first;
        }
    }
    if (outcome == SB_SUCCESS && *error < 1 && context->problem.events.count > 0 &&
        context->max_index == 1) {
        outcome = check_interpolant(method, &polynomial, error);
    }
    *error = sb_max(1e-10, *error);
    return outcome == SB_SUCCESS && isnan(*error) ? SB_OVERFLOW : outcome;
}

sb_outcome sb_radau_confirm(sb_radau *method, const double *y_new) {
    /* The factor rests on the order of a smooth step, which a frozen one does not have. */
    const double harmless = 0.3 / sb_max(method->tolerance_factor, 1);
    const double allowed = 10 * harmless;
    const sb_radau_stages *stages = &method->stages;
    sb_context *context = stages->context;
    method->doubts_jacobian = false;
    if (!context->safeguards || context->max_index > 1) {
        return SB_SUCCESS;
    }
    sb_radau_slope_at_end(stages, method->work);
    double distance = sb_unexplained_defect(
        context,
        &(sb_step_end){.t = stages->t + stages->h,
                       .y = y_new,
                       .yp = method->work,
                       .f = method->has_next_slope ? method->next_slope : NULL,
                       .c = stages->table->eigenvalues[0] / stages->h,
                       .scales = method->newton_scales,
                       .work = method->defect_work},
        harmless);
    method->doubts_jacobian = distance > harmless;
    return distance > allowed ? SB_NO_CONVERGENCE : SB_SUCCESS;
}
