/* A complete method as a plug-in: ROS2, a Rosenbrock method of order 2 with two stages.
 *
 *     cc -shared -fPIC -O2 $(pkg-config --cflags stiffbench) ros2_plugin.c -o ros2.so
 *     stiffbench sweep hires --solvers ./ros2.so,rodas,cvode --rtol 1e-2:1e-6 --out race
 *
 * It links against nothing: the program lends it every function of stiffbench_method.h. */
#include <stiffbench_method.h>

#define GAMMA 1.7071067811865475 /* 1 + 1/sqrt(2), for L-stability */

enum { SAFETY };

static const sb_option options[] = {
    [SAFETY] = {"safety", "factor on the predicted step size", 0.9, .min = 0.1, .max = 1},
    {0},
};

typedef struct ros2 {
    sb_context *context;
    sb_jacobian *jacobian;
    sb_matrix *matrix;
    sb_controller controller;
    double *f, *dfdt, *k1, *k2, *error, *scales;
} ros2;

static void *create(sb_context *context) {
    ros2 *method = sb_alloc(context, 1, sizeof *method);
    if (method) {
        *method = (ros2){
            .context = context,
            .jacobian = sb_jacobian_create(context),
            .matrix = sb_matrix_create(context),
            .controller = {.safety = context->options[SAFETY], .min_ratio = 0.2, .max_ratio = 5},
            .f = sb_alloc_vectors(context, 1),
            .dfdt = sb_alloc_vectors(context, 1),
            .k1 = sb_alloc_vectors(context, 1),
            .k2 = sb_alloc_vectors(context, 1),
            .error = sb_alloc_vectors(context, 1),
            .scales = sb_alloc_vectors(context, 1),
        };
    }
    return method;
}

/* There is no history to forget, and the driver may choose the first step. */
static sb_outcome start(void *state, sb_attempt *attempt) {
    (void)state;
    attempt->order = 1;
    return SB_SUCCESS;
}

static sb_outcome linearise(ros2 *method, const sb_attempt *attempt) {
    sb_context *context = method->context;
    double t = attempt->t;
    sb_outcome outcome = sb_eval_rhs(context, t, attempt->y, method->f);
    if (outcome == SB_SUCCESS) {
        outcome = sb_jacobian_update(context, method->jacobian, t, attempt->y, NULL, method->f);
    }
    if (outcome == SB_SUCCESS) {
        outcome = sb_eval_dfdt(context, t, attempt->h, attempt->y, method->f, method->dfdt);
    }
    if (outcome == SB_SUCCESS) {
        context->stats.factorizations++;
        outcome = sb_matrix_factor(method->matrix, method->jacobian, 1 / (GAMMA * attempt->h));
    }
    return outcome;
}

/* (I - gamma h J) k1 = f(t, y) + gamma h df/dt
 * (I - gamma h J) k2 = f(t + h, y + h k1) - 2 k1 - gamma h df/dt */
static sb_outcome solve_stages(ros2 *method, const sb_attempt *attempt) {
    int n = method->context->n;
    double h = attempt->h;
    for (int i = 0; i < n; i++) {
        method->k1[i] = method->f[i] / (GAMMA * h) + method->dfdt[i];
    }
    sb_matrix_solve(method->matrix, method->k1);
    for (int i = 0; i < n; i++) {
        attempt->y_new[i] = attempt->y[i] + h * method->k1[i];
    }
    sb_outcome outcome = sb_eval_rhs(method->context, attempt->t + h, attempt->y_new, method->k2);
    for (int i = 0; i < n; i++) {
        method->k2[i] = (method->k2[i] - 2 * method->k1[i]) / (GAMMA * h) - method->dfdt[i];
    }
    sb_matrix_solve(method->matrix, method->k2);
    return outcome;
}

static sb_outcome attempt_step(void *state, sb_attempt *attempt) {
    ros2 *method = state;
    int n = method->context->n;
    attempt->h_next = attempt->h / 2;
    sb_outcome outcome = linearise(method, attempt);
    if (outcome == SB_SUCCESS) {
        outcome = solve_stages(method, attempt);
    }
    if (outcome != SB_SUCCESS) {
        return outcome;
    }
    /* y_new holds y + h k1, which has order 1. The correction to order 2 is the error estimate. */
    for (int i = 0; i < n; i++) {
        method->error[i] = attempt->h * (method->k1[i] + method->k2[i]) / 2;
        attempt->y_new[i] += method->error[i];
    }
    sb_error_scales(method->context, attempt->y, attempt->y_new, method->scales);
    attempt->error = sb_rms_norm(n, method->error, method->scales);
    attempt->order = 2;
    attempt->h_next = attempt->h * sb_controller_ratio(&method->controller, attempt->error, 0.5);
    return attempt->error <= 1 || method->context->fixed_steps ? SB_SUCCESS : SB_ERROR_TOO_LARGE;
}

static void interpolate(void *state, const sb_attempt *step, double t, double *y) {
    const ros2 *method = state;
    double theta = (t - step->t) / step->h;
    double b2 = theta * (theta / 2 - GAMMA) / (1 - 2 * GAMMA);
    for (int i = 0; i < method->context->n; i++) {
        y[i] = step->y[i] + step->h * ((theta + b2) * method->k1[i] + b2 * method->k2[i]);
    }
}

const sb_method sb_plugin_method = {
    .interface_version = SB_METHOD_INTERFACE,
    .name = "ros2",
    .help = "Rosenbrock method of order 2",
    .citation = "Verwer, Spee, Blom and Hundsdorfer, SIAM J. Sci. Comput. 20 (1999) 1456-1480",
    .options = options,
    .forms = SB_FORM_ODE,
    .create = create,
    .start = start,
    .attempt = attempt_step,
    .interpolate = interpolate,
};
