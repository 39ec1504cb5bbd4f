#include "solvers/methods/rk/stepper.h"

#include "solvers/methods/common/confirm.h"
#include "solvers/methods/common/lagrange.h"
#include "solvers/methods/rk/stages.h"

#include <math.h>
#include <string.h>

static const double min_ratio = 0.2;
/* Growth below this does not pay for a new factorisation. */
static const double idle_ratio = 1.2;
static const double ratio_after_failure = 0.25;
/* An offset that is never damped gathers the errors of many steps, and must be allowed to. */
static const double offset_share = 0.01;
/* With fixed steps the method's own error is wanted, so Newton goes on to near rounding. */
static const double fixed_step_sharpening = 1e-6;
/* A Jacobian that is far too stiff damps the updates of a component, which then neither converges
 * nor shows in the rate. So it is also renewed after so many steps, or such growth of the step. */
static const double jacobian_step_growth = 3;
enum { JACOBIAN_LIFE = 20, FIXED_STEP_ITERATIONS = 50 };

typedef struct stepper {
    sb_context *context;
    sb_rk_scheme scheme;
    sb_rk_settings settings;
    sb_rk_stages stages;
    sb_controller controller;
    double exponent;
    bool doubles;
    bool jacobian_due;
    int jacobian_age; /* in accepted steps */
    double jacobian_h;
    double *slope, *other_slope; /* y' at the last accepted value, and at the step's other end */
    double *middle, *middle_slope, *estimate, *work;
} stepper;

static sb_newton newton_for(const sb_context *context, const sb_rk_settings *settings, int order) {
    sb_newton newton = {.tolerance = settings->newton_tolerance,
                        .max_iterations = settings->max_iterations};
    if (context->fixed_steps && !settings->joint_newton) {
        newton.tolerance *= fixed_step_sharpening;
        newton.max_iterations = FIXED_STEP_ITERATIONS;
    }
    if (!settings->joint_newton) {
        newton.max_rate = 0.9;
        /* The long steps of a high order start far off, and the first rates flatter them. */
        newton.uses_rate = order <= 3;
        newton.min_first_eta = 0.05;
    }
    return newton;
}

/* The controller settles where the error is target safety^power. Newton's error must stay well
 * below that, or the estimate measures it. */
static void complete_settings(sb_rk_settings *settings, int estimate_order) {
    if (isnan(settings->power)) {
        settings->power = estimate_order + 1;
    }
    if (isnan(settings->safety)) {
        settings->safety = estimate_order <= 3 ? 3.3 / 4 : 0.9;
    }
    if (settings->max_iterations == 0) {
        settings->max_iterations = (int)fmin(fmax(10, 2 * estimate_order + 2), 24);
    }
    if (isnan(settings->newton_tolerance)) {
        double settled = settings->target * pow(settings->safety, settings->power);
        settings->newton_tolerance = settings->joint_newton ? 1 : 0.1 * settled;
    }
}

void *sb_rk_create(sb_context *context, const sb_rk_scheme *scheme,
                   const sb_rk_settings *settings) {
    sb_rk_check_problem(context, scheme);
    stepper *self = sb_aborted(context) ? NULL : sb_alloc(context, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->context = context;
    self->scheme = *scheme;
    self->settings = *settings;
    bool estimates =
        scheme->estimate_count > 0 && !settings->doubles_steps && scheme->defect <= context->rtol;
    self->doubles = !estimates && !context->fixed_steps;

    int order = estimates ? scheme->estimate_order : scheme->order;
    complete_settings(&self->settings, order);
    settings = &self->settings;
    self->exponent = 1 / settings->power;
    self->controller = (sb_controller){
        .safety = settings->safety * pow(settings->target, self->exponent),
        .min_ratio = settings->bare_controller ? 0 : min_ratio,
        .max_ratio = settings->bare_controller ? INFINITY : settings->max_ratio,
    };
    sb_rk_stages_create(&self->stages, context, &self->scheme.tableau,
                        self->doubles || settings->refines ? SB_RK_SLOTS : 1);
    self->stages.newton = newton_for(context, settings, order);
    self->stages.newton_floor = context->fixed_steps ? settings->newton_tolerance : 0;
    self->slope = sb_alloc_vectors(context, 1);
    self->other_slope = sb_alloc_vectors(context, 1);
    self->middle = sb_alloc_vectors(context, 1);
    self->middle_slope = sb_alloc_vectors(context, 1);
    self->estimate = sb_alloc_vectors(context, 1);
    self->work = sb_alloc_vectors(context, SB_CONFIRM_VECTORS);
    return self;
}

static void reset_stage_values(stepper *self, const double *y) {
    size_t n = self->context->n;
    for (int i = 0; i < self->scheme.tableau.stages; i++) {
        memcpy(self->stages.values + i * n, y, n * sizeof *y);
    }
}

sb_outcome sb_rk_start(void *state, sb_attempt *attempt) {
    stepper *self = state;
    memcpy(self->slope, attempt->yp, self->context->n * sizeof(double));
    reset_stage_values(self, attempt->y);
    self->jacobian_due = true;
    self->controller.last_h = 0;
    self->stages.newton.eta = 1;
    self->stages.cautious = false;
    attempt->order = self->doubles ? self->scheme.order : self->scheme.estimate_order;
    return SB_SUCCESS;
}

/* Fills stages.scales, for an error test or a joint iteration. */
static void set_scales(stepper *self, const sb_rk_step *step, const double *y_new) {
    const sb_context *context = self->context;
    if (self->settings.test == SB_RK_MIXED) {
        sb_rk_scales(context, step->h, step->y, y_new, self->stages.scales);
        return;
    }
    bool scaled = self->settings.test == SB_RK_SCALED;
    double relative = scaled ? context->rtol * sb_max_norm(context->n, step->y, NULL) : 0;
    for (int i = 0; i < context->n; i++) {
        self->stages.scales[i] = 1 / fmax(context->atol[i], relative);
    }
}

static double estimate_norm(const stepper *self) {
    int n = self->context->n;
    return self->settings.test == SB_RK_MIXED ? sb_rms_norm(n, self->estimate, self->stages.scales)
                                              : sb_max_norm(n, self->estimate, self->stages.scales);
}

static double embedded_error(stepper *self, const sb_rk_step *step) {
    const sb_rk_scheme *scheme = &self->scheme;
    int n = self->context->n;
    double norms[SB_RK_MAX_ESTIMATES] = {0};
    for (int m = 0; m < scheme->estimate_count; m++) {
        double *sum = scheme->filtered ? self->middle : self->estimate;
        memset(sum, 0, n * sizeof *sum);
        sb_add_weighted(n, scheme->tableau.stages, scheme->filtered ? 1 / step->h : 1,
                        scheme->estimates[m], self->stages.k, sum);
        if (scheme->filtered) {
            sb_multiply(&self->context->problem, self->stages.jacobian->mass, sum, self->estimate);
            sb_rk_damp(&self->stages, step, self->estimate);
        }
        norms[m] = estimate_norm(self);
    }
    return sb_max_norm(SB_RK_MAX_ESTIMATES, norms, NULL);
}

/* Advances by two half steps, and leaves their distance from one whole step in estimate. It is not
 * divided by 2^order - 1, since stiffness and rounded coefficients lower the order. */
static sb_outcome take_doubled_step(stepper *self, const sb_rk_step *step) {
    sb_rk_step whole = *step;
    whole.slot = SB_RK_SPARE;
    whole.y_new = self->estimate;
    whole.slope_new = NULL;
    sb_rk_step first = *step;
    first.h = step->h / 2;
    first.y_new = self->middle;
    first.slope_new = self->middle_slope;
    sb_rk_step second = *step;
    second.t += first.h;
    second.h = first.h;
    second.y = self->middle;
    second.slope = self->middle_slope;

    const sb_rk_step *legs[] = {&whole, &first, &second};
    for (int i = 0; i < 3; i++) {
        sb_outcome outcome = sb_rk_take_step(&self->stages, legs[i]);
        if (outcome != SB_SUCCESS) {
            return outcome;
        }
    }
    sb_add_weighted(self->context->n, 1, -1, &(double){1}, step->y_new, self->estimate);
    if (!self->stages.jacobian || fabs(self->scheme.r_infinity - 1) > 0.1) {
        return SB_SUCCESS;
    }
    double *offset = self->middle_slope;
    sb_outcome outcome = sb_rk_stiff_offset(&self->stages, &second, self->scheme.order, offset);
    for (int i = 0; i < self->context->n; i++) {
        self->estimate[i] = hypot(self->estimate[i], offset_share * offset[i]);
    }
    return outcome;
}

static sb_outcome take_step(stepper *self, const sb_rk_step *step) {
    self->jacobian_due |=
        self->jacobian_age >= JACOBIAN_LIFE ||
        (self->jacobian_age > 0 && fabs(step->h) > jacobian_step_growth * self->jacobian_h);
    if (self->jacobian_due && self->stages.jacobian) {
        sb_outcome outcome = sb_rk_renew_jacobian(&self->stages, step->t, step->y, step->slope);
        if (outcome != SB_SUCCESS) {
            return outcome;
        }
        self->jacobian_due = false;
        self->jacobian_age = 0;
        self->jacobian_h = fabs(step->h);
    }
    self->stages.worst_rate = 0;
    if (self->settings.joint_newton) {
        set_scales(self, step, step->y);
        return sb_rk_take_step_jointly(&self->stages, step);
    }
    return self->doubles ? take_doubled_step(self, step) : sb_rk_take_step(&self->stages, step);
}

/* A fixed step cannot shrink, so the last resort is Newton's method proper. */
static sb_outcome insist(stepper *self, const sb_rk_step *step) {
    sb_rk_stages *stages = &self->stages;
    sb_newton usual = stages->newton;
    stages->newton.max_rate = 0;
    stages->newton.uses_rate = false;
    stages->full_newton = stages->cautious = true;
    sb_outcome outcome = sb_rk_take_step(stages, step);
    stages->full_newton = false;
    stages->newton = usual;
    stages->newton.eta = 1;
    stages->worst_rate = 1;
    return outcome;
}

static sb_outcome fail(stepper *self, sb_attempt *attempt, sb_outcome outcome) {
    bool stale = self->stages.jacobian && self->jacobian_age > 0;
    self->jacobian_due |= stale;
    self->stages.cautious = true;
    self->stages.newton.eta = 1;
    reset_stage_values(self, attempt->y);
    attempt->h_next =
        attempt->h * (stale && outcome == SB_NO_CONVERGENCE ? 1 : ratio_after_failure);
    return outcome;
}

/* Checks the latest implicit stage within the step. Unless the method is stiffly accurate, its new
 * value need not satisfy the equations. */
static sb_outcome confirm(stepper *self, const sb_rk_step *step) {
    const sb_tableau *tableau = &self->scheme.tableau;
    int stage = -1;
    for (int b = 0; b < self->stages.block_count; b++) {
        const sb_rk_block *block = &self->stages.blocks[b];
        for (int i = block->first; block->factors && i < block->first + block->count; i++) {
            bool later = tableau->c[i] >= (stage < 0 ? 0 : tableau->c[stage] - 1e-3);
            stage = later && tableau->c[i] <= 1 + 1e-3 ? i : stage;
        }
    }
    if (stage < 0) {
        return SB_SUCCESS;
    }
    size_t n = self->context->n;
    double h = self->doubles ? step->h / 2 : step->h; /* the stages are those of the last leg */
    for (size_t i = 0; i < n; i++) {
        self->estimate[i] = self->stages.k[stage * n + i] / h;
    }
    sb_step_end end = {.t = step->t + step->h + (tableau->c[stage] - 1) * h,
                       .y = self->stages.values + stage * n,
                       .yp = self->estimate,
                       .c = tableau->stages / h,
                       .scales = self->stages.scales,
                       .work = self->work};
    return sb_confirm(self->context, end, &self->jacobian_due);
}

sb_outcome sb_rk_attempt(void *state, sb_attempt *attempt) {
    stepper *self = state;
    sb_rk_step step = {.t = attempt->t,
                       .h = attempt->h,
                       .t_limit = attempt->t_limit,
                       .y = attempt->y,
                       .slope = self->slope,
                       .y_new = attempt->y_new,
                       .slope_new = self->other_slope};
    attempt->order = self->scheme.order;
    bool fixed = self->context->fixed_steps;
    sb_outcome outcome = take_step(self, &step);
    if (fixed && outcome != SB_SUCCESS && outcome != SB_ABORT && self->stages.jacobian) {
        outcome = insist(self, &step);
    }
    if (outcome != SB_SUCCESS) {
        return fail(self, attempt, outcome);
    }

    set_scales(self, &step, step.y_new);
    attempt->error = self->doubles ? estimate_norm(self) : embedded_error(self, &step);
    if (fixed) {
        attempt->h_next = step.h;
        return SB_SUCCESS;
    }
    if (!isfinite(attempt->error)) {
        return fail(self, attempt, SB_OVERFLOW);
    }
    bool unguided = self->settings.bare_controller && attempt->error == 0;
    attempt->h_next =
        step.h *
        (unguided ? 1 : sb_controller_ratio(&self->controller, attempt->error, self->exponent));
    if (attempt->error > 1) {
        self->jacobian_due = self->jacobian_age > 0;
        return SB_ERROR_TOO_LARGE;
    }
    outcome = confirm(self, &step);
    return outcome == SB_SUCCESS ? outcome : fail(self, attempt, outcome);
}

void sb_rk_accept(void *state, sb_attempt *attempt) {
    stepper *self = state;
    double *old_slope = self->slope;
    self->slope = self->other_slope;
    self->other_slope = old_slope;
    self->stages.cautious = false;
    self->jacobian_age += self->stages.jacobian != NULL;
    self->jacobian_due |=
        self->settings.joint_newton || self->stages.worst_rate >= self->settings.jacobian_rate;
    if (self->settings.bare_controller || self->context->fixed_steps) {
        return;
    }
    double predicted =
        sb_controller_predict(&self->controller, attempt->h, attempt->error, self->exponent);
    double ratio = fmin(attempt->h_next / attempt->h, predicted);
    bool keeps_factors = self->stages.jacobian && !self->jacobian_due &&
                         ratio < fmin(idle_ratio, self->settings.max_ratio);
    if (ratio > 1 && (attempt->failures > 0 || keeps_factors)) {
        ratio = 1;
    }
    attempt->h_next = ratio * attempt->h;
}

void sb_rk_interpolate(void *state, const sb_attempt *step, double t, double *y) {
    stepper *self = state;
    int n = self->context->n;
    double *left = self->middle;
    double *right = self->middle_slope;
    for (int i = 0; i < n; i++) {
        left[i] = step->h * self->other_slope[i];
        right[i] = step->h * self->slope[i];
    }
    sb_hermite(n, (t - step->t) / step->h, step->y, left, step->y_new, right, y);
}

sb_outcome sb_rk_refine(void *state, const sb_attempt *step, double t, double *y) {
    stepper *self = state;
    /* Variables of higher index suffer from a very short step, where the cubic is good anyway. */
    double least = self->context->max_index > 1 ? 1e-2 : 1e-9;
    double theta = (t - step->t) / step->h;
    if (!self->settings.refines || theta < least || theta >= 1) {
        return SB_SUCCESS;
    }
    sb_rk_step part = {.t = step->t,
                       .h = t - step->t,
                       .t_limit = step->t_limit,
                       .slot = SB_RK_SPARE,
                       .y = step->y,
                       .slope = self->other_slope,
                       .y_new = self->middle};
    sb_newton newton = self->stages.newton;
    self->stages.newton.max_iterations = FIXED_STEP_ITERATIONS;
    sb_outcome outcome = sb_rk_take_step(&self->stages, &part);
    self->stages.newton = newton;
    if (outcome == SB_SUCCESS) {
        memcpy(y, self->middle, self->context->n * sizeof *y);
    }
    /* Fixed steps promise no accuracy, so there the cubic will do. */
    return self->context->fixed_steps && outcome != SB_ABORT ? SB_SUCCESS : outcome;
}
