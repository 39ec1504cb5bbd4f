/* Any tableau as a method, and the problems that it may be given. */
#include "solvers/methods/rk/stepper.h"

#include <math.h>

/* |R(inf)| this close to 1 is 1. */
static const double margin = 1e-6;

bool sb_rk_takes_mass(const sb_rk_scheme *scheme) {
    return scheme->regular && (!sb_tableau_starts_on_first_stage(&scheme->tableau) ||
                               sb_tableau_ends_on_last_stage(&scheme->tableau));
}

/* The conditions are those of Hairer and Wanner II, sections VI.1 and VII.4. Under error control
 * the constraints must hold at the new value too, or their error stays in every estimate. */
static const char *index_objection(const sb_context *context, const sb_rk_scheme *scheme) {
    const sb_tableau *tableau = &scheme->tableau;
    bool stiffly_accurate = sb_tableau_ends_on_last_stage(tableau);
    if (context->max_index >= 2 && fabs(scheme->r_infinity) > 1 - margin) {
        return "|R(inf)| < 1";
    }
    if (context->max_index >= 2 && !stiffly_accurate && !context->fixed_steps) {
        return "stiff accuracy, or fixed steps";
    }
    if (context->max_index >= 3 && (!stiffly_accurate || scheme->stage_order < 2 ||
                                    sb_tableau_starts_on_first_stage(tableau))) {
        return "stiff accuracy, stage order 2 and an implicit first stage";
    }
    return NULL;
}

static const char *form_objection(const sb_context *context, const sb_rk_scheme *scheme) {
    double damping = fabs(scheme->r_infinity);
    if (!sb_rk_takes_mass(scheme)) {
        return "a regular A, or else stiff accuracy and no explicit stage but the first";
    }
    if (damping > 1 + margin) {
        return "|R(inf)| <= 1";
    }
    if (damping > 1 - margin && !sb_tableau_ends_on_last_stage(&scheme->tableau) &&
        !context->fixed_steps) {
        return "|R(inf)| < 1 or stiff accuracy, or fixed steps";
    }
    return NULL;
}

void sb_rk_check_problem(sb_context *context, const sb_rk_scheme *scheme) {
    if (context->form != SB_FORM_SINGULAR_MASS && context->form != SB_FORM_IMPLICIT) {
        return;
    }
    const char *need = form_objection(context, scheme);
    if (need) {
        sb_abort(context, SB_UNSUPPORTED,
                 "this Runge-Kutta method cannot solve %s: that needs %s; try radau",
                 context->form == SB_FORM_IMPLICIT ? "F(t, y, y') = 0" : "a DAE", need);
        return;
    }
    need = index_objection(context, scheme);
    if (need) {
        sb_abort(context, SB_INDEX_TOO_HIGH,
                 "this Runge-Kutta method cannot solve a DAE of index %d: that needs %s; try radau",
                 context->max_index, need);
    }
}

sb_rk_settings sb_rk_read_options(const sb_context *context) {
    const double *options = context->options;
    return (sb_rk_settings){
        .safety = options[SB_RK_SAFETY],
        .target = options[SB_RK_TARGET],
        .power = options[SB_RK_POWER],
        .max_ratio = options[SB_RK_MAX_RATIO],
        .newton_tolerance = options[SB_RK_NEWTON_TOL],
        .max_iterations = isnan(options[SB_RK_MAX_NEWTON]) ? 0 : (int)options[SB_RK_MAX_NEWTON],
        .jacobian_rate = options[SB_RK_JACOBIAN_RATE],
    };
}

enum { ESTIMATOR = SB_RK_OPTION_COUNT };

static const sb_option options[] = {
    SB_RK_OPTIONS,
    [ESTIMATOR] = {.name = "estimator",
                   .help =
                       "auto takes the embedded weights where they are sound, else doubles steps",
                   .choices = "auto|doubling"},
    {0},
};

static void *create(sb_context *context) {
    sb_rk_settings settings = sb_rk_read_options(context);
    settings.doubles_steps = context->options[ESTIMATOR] != 0;
    settings.refines = true;
    return sb_rk_create(context, context->data, &settings);
}

sb_method sb_rk_method(const sb_rk_scheme *scheme, const char *name) {
    return (sb_method){
        .interface_version = SB_METHOD_INTERFACE,
        .name = name,
        .help = "a Runge-Kutta method given by its tableau",
        .citation = "the tableau as given",
        .options = options,
        /* DAEs are let through, to be declined with the reason. */
        .forms = sb_rk_takes_mass(scheme) ? SB_FORM_ANY : SB_FORM_ANY & ~SB_FORM_MASS,
        .max_index = 3,
        .data = scheme,
        .create = create,
        .start = sb_rk_start,
        .attempt = sb_rk_attempt,
        .accept = sb_rk_accept,
        .interpolate = sb_rk_interpolate,
        .refine = sb_rk_refine,
    };
}
