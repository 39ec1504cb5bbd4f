/* Variable step, variable order: Adams formulas (PECE) that give way to BDF once the problem shows
 * itself stiff. The one-point rival of pabdf. */
#include <string.h>

#include "solvers/methods/common/switching.h"
#include "solvers/methods/vsvo/formulas.h"

enum {
    MODE,
    SWITCH,
    MAX_ORDER,
    SAFETY,
    MAX_RATIO,
    NEWTON_TOL,
    NEWTON_ITERS,
    JACOBIAN_RATE,
    OPTION_COUNT
};

static const sb_option options[OPTION_COUNT + 1] = {
    [MODE] = {.name = "mode",
              .choices = "tuned|paper",
              .help = "paper: the plain trace test, a first step of rtol, errors relative to the "
                      "old value, and an iteration that ignores its own rate"},
    [SWITCH] = SB_SWITCH_OPTION,
    [MAX_ORDER] = {.name = "max_order",
                   .fallback = SB_VSVO_MAX_ADAMS_ORDER,
                   .min = 1,
                   .max = SB_VSVO_MAX_ADAMS_ORDER,
                   .whole = true,
                   .help = "the highest order; BDF stops at 5, and is A-stable up to 2"},
    [SAFETY] = {.name = "safety",
                .fallback = NAN,
                .min = 0.05,
                .max = 1,
                .help = "factor on the proposed step; tuned: 0.7, paper: 0.8"},
    [MAX_RATIO] = {.name = "max_ratio",
                   .fallback = 2,
                   .min = 1.2,
                   .max = 10,
                   .help = "the largest growth of the step"},
    [NEWTON_TOL] = {.name = "newton_tol",
                    .fallback = 0.1,
                    .min = 1e-12,
                    .max = 1e6,
                    .help = "Newton's stop level, in tolerances"},
    [NEWTON_ITERS] = {.name = "newton_iters",
                      .fallback = 4,
                      .min = 1,
                      .max = 100,
                      .whole = true,
                      .help = "the most iterations for one step"},
    [JACOBIAN_RATE] = {.name = "jacobian_rate",
                       .fallback = NAN,
                       .max = 1,
                       .help = "keep the Jacobian while Newton contracts this fast; tuned: 0.03, "
                               "paper: 0, a new one at each step"},
};

/* The new point and the past ones that the highest orders use. */
enum { F_POINTS = SB_VSVO_MAX_ADAMS_ORDER + 1, Y_POINTS = SB_VSVO_MAX_BDF_ORDER + 2 };
enum { FIRST_REVIEW = 40 };
enum { LOWER, SAME, HIGHER, CANDIDATES };

typedef struct vsvo {
    sb_context *context;
    bool paper;
    sb_iteration iteration;
    sb_switch switching;
    sb_controller controller;
    sb_matrix *matrix;

    int order;
    int stored; /* past points */
    int steps_at_order, steps_at_size;
    long adams_steps, next_review;
    bool must_shift;
    double gaps[F_POINTS]; /* the past steps, the latest first */
    double nodes[F_POINTS];
    double errors[CANDIDATES];
    /* At the nodes, the new point first. f there is that of the predicted value. */
    double *y, *f;
    double *f_new, *scales, *deviation;
    double *work; /* two vectors */
} vsvo;

static void *create(sb_context *context) {
    vsvo *self = sb_alloc(context, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    bool paper = context->options[MODE] == 1;
    *self =
        (vsvo){.context = context,
               .paper = paper,
               .iteration = {.newton = {.tolerance = context->options[NEWTON_TOL],
                                        .max_iterations = (int)context->options[NEWTON_ITERS],
                                        .max_rate = paper ? 0 : 1,
                                        .uses_rate = !paper,
                                        .min_first_eta = 1},
                             .keep_rate = sb_option_or(context, JACOBIAN_RATE, paper ? 0 : 0.03)},
               .controller = {.safety = sb_option_or(context, SAFETY, paper ? 0.8 : 0.7),
                              .min_ratio = 0.5,
                              .max_ratio = context->options[MAX_RATIO]},
               .y = sb_alloc_vectors(context, Y_POINTS),
               .f = sb_alloc_vectors(context, F_POINTS),
               .f_new = sb_alloc_vectors(context, 1),
               .scales = sb_alloc_vectors(context, 1),
               .deviation = sb_alloc_vectors(context, 1),
               .work = sb_alloc_vectors(context, 2)};
    sb_iteration_init(&self->iteration, context);
    sb_switch_init(&self->switching, context, context->options[SWITCH], paper);
    if (self->switching.rule != SB_SWITCH_NEVER) {
        self->matrix = sb_matrix_create(context);
    }
    return self;
}

static sb_outcome start(void *state, sb_attempt *attempt) {
    vsvo *self = state;
    int n = self->context->n;
    self->order = self->stored = 1;
    self->steps_at_order = self->steps_at_size = 0;
    self->must_shift = false;
    self->adams_steps = 0;
    self->next_review = FIRST_REVIEW;
    sb_iteration_restart(&self->iteration);
    sb_switch_restart(&self->switching, self->context);
    memcpy(self->f + n, attempt->yp, n * sizeof(double));
    if (self->paper && attempt->h == 0) {
        double h = fmin(self->context->rtol, fabs(attempt->span) / 100);
        attempt->h_next = copysign(h, attempt->span);
    }
    return SB_SUCCESS;
}

/* The highest order whose error the past points can estimate. */
static int highest_order(const vsvo *self) {
    int possible = self->stored;
    if (self->switching.stiff) {
        possible = (int)fmin(fmax(self->stored - 1, 1), SB_VSVO_MAX_BDF_ORDER);
    }
    return (int)fmin(possible, self->context->options[MAX_ORDER]);
}

static void load_history(vsvo *self, const sb_attempt *attempt) {
    int n = self->context->n;
    size_t size = n * sizeof(double);
    if (self->must_shift) {
        memmove(self->y + n, self->y, (Y_POINTS - 1) * size);
        if (!self->switching.stiff) {
            memcpy(self->f, self->f_new, size);
            memmove(self->f + n, self->f, (F_POINTS - 1) * size);
        }
        self->must_shift = false;
    }
    memcpy(self->y + n, attempt->y, size);
    self->nodes[0] = 1;
    self->nodes[1] = 0;
    for (int m = 2; m <= self->stored; m++) {
        self->nodes[m] = self->nodes[m - 1] - self->gaps[m - 2] / attempt->h;
    }
    if (self->stored == 1) { /* BDF predicts from two points: take one on the tangent */
        self->nodes[2] = -1;
        for (int i = 0; i < n; i++) {
            self->y[2 * n + i] = attempt->y[i] - attempt->h * attempt->yp[i];
        }
    }
}

static sb_outcome adams_step(vsvo *self, const sb_attempt *attempt) {
    int n = self->context->n;
    int k = self->order;
    double t = attempt->t + attempt->h;
    double weights[F_POINTS];
    sb_vsvo_adams_predictor(k, self->nodes, weights);
    memcpy(self->y, attempt->y, n * sizeof(double));
    sb_add_weighted(n, k, attempt->h, weights, self->f + n, self->y);
    sb_outcome outcome = sb_eval_rhs(self->context, t, self->y, self->f);
    if (outcome == SB_SUCCESS) {
        sb_vsvo_adams_corrector(k + 1, self->nodes, weights);
        memcpy(self->y, attempt->y, n * sizeof(double));
        sb_add_weighted(n, k + 1, attempt->h, weights, self->f, self->y);
    }
    return outcome;
}

/* y += factor times the extrapolation of degree q to the new point. */
static void add_extrapolation(const vsvo *self, int q, double factor, double *y) {
    int n = self->context->n;
    double weights[Y_POINTS];
    sb_lagrange_value(q + 1, self->nodes + 1, 1, weights);
    sb_add_weighted(n, q + 1, factor, weights, self->y + n, y);
}

static sb_outcome bdf_step(vsvo *self, const sb_attempt *attempt) {
    int n = self->context->n;
    int k = self->order;
    double weights[Y_POINTS];
    double *base = self->deviation;
    sb_vsvo_bdf(k, self->nodes, weights);
    memset(base, 0, n * sizeof(double));
    sb_add_weighted(n, k, -1 / weights[0], weights + 1, self->y + n, base);
    memset(self->y, 0, n * sizeof(double));
    add_extrapolation(self, k, 1, self->y);
    double c = weights[0] / attempt->h;
    if (!self->paper) {
        sb_iteration_watch_small(&self->iteration, attempt->y, self->scales);
    }
    sb_iteration_aim(&self->iteration, attempt->y, self->scales);
    sb_outcome outcome = sb_iteration_factor(&self->iteration, attempt, self->matrix, c);
    if (outcome != SB_SUCCESS) {
        return outcome;
    }
    outcome =
        sb_newton_solve_stage(self->context, &self->iteration.newton, self->matrix,
                              attempt->t + attempt->h, c, base, self->scales, self->y, self->work);
    return sb_iteration_conclude(&self->iteration, outcome);
}

/* The local error that order q would have had; its vector is left in deviation. */
static double estimate(vsvo *self, double h, int q) {
    int n = self->context->n;
    if (q < 1 || q > highest_order(self)) {
        return INFINITY;
    }
    if (self->switching.stiff) {
        memcpy(self->deviation, self->y, n * sizeof(double));
        add_extrapolation(self, q, -1, self->deviation);
        return sb_max_norm(n, self->deviation, self->scales) / (1 - self->nodes[q + 1]);
    }
    double weights[F_POINTS], lower[F_POINTS];
    sb_vsvo_adams_corrector(q + 1, self->nodes, weights);
    sb_vsvo_adams_corrector(q, self->nodes, lower);
    for (int m = 0; m < q; m++) {
        weights[m] -= lower[m];
    }
    memset(self->deviation, 0, n * sizeof(double));
    sb_add_weighted(n, q + 1, h, weights, self->f, self->deviation);
    return sb_max_norm(n, self->deviation, self->scales);
}

static sb_outcome compute_step(vsvo *self, sb_attempt *attempt) {
    sb_context *context = self->context;
    int k = attempt->order = self->order = (int)fmin(self->order, highest_order(self));
    self->errors[LOWER] = self->errors[SAME] = INFINITY;
    sb_error_scales(context, attempt->y, attempt->y, self->scales);
    sb_outcome outcome =
        self->switching.stiff ? bdf_step(self, attempt) : adams_step(self, attempt);
    if (outcome != SB_SUCCESS) {
        return outcome;
    }
    memcpy(attempt->y_new, self->y, context->n * sizeof(double));
    if (!self->paper) {
        sb_error_scales(context, attempt->y, attempt->y_new, self->scales);
    }
    if (!self->paper && !self->switching.stiff) { /* an instability must show while it is small */
        sb_iteration_watch_small(&self->iteration, attempt->y_new, self->scales);
    }
    self->errors[LOWER] = estimate(self, attempt->h, k - 1);
    self->errors[HIGHER] = estimate(self, attempt->h, k + 1);
    attempt->error = self->errors[SAME] = estimate(self, attempt->h, k);
    if (!isfinite(attempt->error)) {
        return SB_OVERFLOW;
    }
    if (attempt->error > 1 && !context->fixed_steps) {
        return SB_ERROR_TOO_LARGE;
    }
    if (self->switching.stiff) {
        return SB_SUCCESS;
    }
    outcome = sb_eval_rhs(context, attempt->t + attempt->h, self->y, self->f_new);
    return outcome == SB_SUCCESS && !sb_all_finite(context->n, self->f_new) ? SB_OVERFLOW : outcome;
}

/* The controller can hold Adams at its stability limit without a single failure, so the automatic
 * rule also looks at ever longer intervals, and asks for three times the usual evidence. */
static sb_outcome review(vsvo *self, sb_attempt *attempt) {
    if (self->switching.stiff || self->switching.rule != SB_SWITCH_AUTO ||
        ++self->adams_steps < self->next_review) {
        return SB_SUCCESS;
    }
    self->next_review += self->next_review / 2;
    if (sb_switch_consider(&self->switching, &self->iteration, attempt, attempt->h / 3,
                           self->deviation) == SB_ABORT) {
        return SB_ABORT;
    }
    return self->switching.stiff ? compute_step(self, attempt) : SB_SUCCESS;
}

static sb_outcome attempt_step(void *state, sb_attempt *attempt) {
    vsvo *self = state;
    bool fixed = self->context->fixed_steps;
    load_history(self, attempt);
    attempt->h_next = attempt->h / 2;
    sb_outcome outcome = compute_step(self, attempt);
    if (outcome == SB_ABORT) {
        return outcome;
    }
    if (outcome == SB_SUCCESS && attempt->error <= 1) {
        return review(self, attempt);
    }
    if (self->switching.stiff) {
        if (outcome != SB_SUCCESS && sb_iteration_reject(&self->iteration, outcome)) {
            attempt->h_next = attempt->h;
            return outcome;
        }
    } else if (self->stored > 1 || fixed) { /* a first step fails because h was a guess */
        if (sb_switch_consider(&self->switching, &self->iteration, attempt, attempt->h,
                               self->deviation) == SB_ABORT) {
            return SB_ABORT;
        }
        if (fixed && self->switching.stiff) {
            return compute_step(self, attempt);
        }
    }
    if (outcome != SB_SUCCESS) {
        self->order -= self->errors[LOWER] < self->errors[SAME];
        self->order = attempt->failures >= 2 ? 1 : self->order;
        self->steps_at_order = self->steps_at_size = 0;
    }
    return outcome;
}

static void accept(void *state, sb_attempt *attempt) {
    vsvo *self = state;
    int k = self->order;
    memmove(self->gaps + 1, self->gaps, (F_POINTS - 1) * sizeof(double));
    self->gaps[0] = attempt->h;
    self->stored += self->stored < F_POINTS - 1;
    self->must_shift = true;
    self->steps_at_order++;
    self->steps_at_size++;
    sb_iteration_accept(&self->iteration);

    double reach[CANDIDATES] = {0};
    for (int choice = k > 1 ? LOWER : SAME; choice < CANDIDATES; choice++) {
        reach[choice] = pow(self->errors[choice], -1.0 / (k + choice));
    }
    int choice = SAME;
    if (reach[LOWER] > reach[SAME]) {
        choice = LOWER;
    } else if (reach[HIGHER] > reach[SAME] && self->steps_at_order > k) {
        choice = HIGHER;
    }
    self->order += choice - SAME;
    self->steps_at_order = choice == SAME ? self->steps_at_order : 0;

    double ratio = sb_controller_ratio(&self->controller, self->errors[choice], 1.0 / (k + choice));
    bool changes = ratio < 1 || (ratio >= 1.2 && self->steps_at_size >= 2);
    attempt->h_next = changes ? ratio * attempt->h : attempt->h;
    self->steps_at_size = changes ? 0 : self->steps_at_size;
}

static void interpolate(void *state, const sb_attempt *step, double t, double *y) {
    const vsvo *self = state;
    int n = self->context->n;
    int count = step->order + 1;
    double s = (t - step->t) / step->h;
    double weights[F_POINTS];
    if (self->switching.stiff) {
        sb_lagrange_value(count, self->nodes, s, weights);
        memset(y, 0, n * sizeof(double));
        sb_add_weighted(n, count, 1, weights, self->y, y);
    } else {
        sb_lagrange_integral(count, self->nodes, s, weights);
        memcpy(y, step->y, n * sizeof(double));
        sb_add_weighted(n, count, step->h, weights, self->f, y);
    }
}

const sb_method sb_method_vsvo = {
    .interface_version = SB_METHOD_INTERFACE,
    .name = "vsvo",
    .help = "variable step and order Adams (1 to 12) that switches to BDF (1 to 5) on stiffness",
    .citation = "our design for the rival that the paper 'block' only names; the stiffness test is "
                "from G. Hall and M. B. Suleiman (1985)",
    .options = options,
    .forms = SB_FORM_ODE,
    .create = create,
    .start = start,
    .attempt = attempt_step,
    .accept = accept,
    .interpolate = interpolate,
};
