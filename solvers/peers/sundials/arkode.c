#include <arkode/arkode_arkstep.h>

#include "solvers/peers/records.h"
#include "solvers/peers/sundials/adapter.h"

/* Version 7.1 gave the calls that all of ARKODE's steppers share a common prefix. */
#if SB_SUNDIALS_SINCE(7, 1)
#define ARK(name) ARKode##name
#else
#define ARK(name) ARKStep##name
#endif

enum { TABLE, PREDICTOR, NEWTON_MAX, NEWTON_TOL, INTERPOLANT, SLOPES, LU };

static const struct {
    ARKODE_DIRKTableID id;
    int order;
} tables[] = {{ARKODE_ESDIRK547L2SA2_7_4_5, 5},
              {ARKODE_ESDIRK436L2SA_6_3_4, 4},
              {ARKODE_KVAERNO_5_3_4, 4},
              {ARKODE_SDIRK_5_3_4, 4}};

static const sb_option options[] = {
    [TABLE] = {"table", "DIRK table; ARKODE 6's default is sdirk4",
               .choices = "esdirk5|esdirk4|kvaerno4|sdirk4"},
    [PREDICTOR] = {"predictor", "guess for a stage; ARKODE's default is trivial", 1,
                   .choices = "trivial|maximum|variable|cutoff"},
    [NEWTON_MAX] = {"newton_max", "Newton iterations per stage; ARKODE's default is 3", 8, .min = 1,
                    .max = 100, .whole = true},
    [NEWTON_TOL] = {"newton_tol", "Newton convergence coefficient; ARKODE's default is 0.1", 1e-3,
                    .min = 1e-12, .max = 1},
    [INTERPOLANT] = {"interpolant", "dense output and predictor; ARKODE's default is hermite", 1,
                     .choices = "hermite|lagrange"},
    [SLOPES] = {"slopes",
                "a stage's derivative; ARKODE's default, evaluate, magnifies the Newton error on "
                "stiff problems",
                1, .choices = "evaluate|deduce"},
    [LU] = SB_SUNDIALS_LU_OPTION,
    {0},
};

static int mass_matrix(double t, SUNMatrix matrix, void *state, N_Vector work1, N_Vector work2,
                       N_Vector work3) {
    (void)t, (void)work1, (void)work2, (void)work3;
    const sb_problem *problem = &((const sb_sundials *)state)->context->problem;
    sb_sundials_fill(problem, 1, problem->mass, 0, NULL, matrix);
    return 0;
}

static int step(sb_sundials *peer, sb_attempt *attempt, bool many) {
    int task = many ? ARK_NORMAL : ARK_ONE_STEP;
    attempt->order = tables[(int)peer->context->options[TABLE]].order;
    return ARK(Evolve)(peer->memory, attempt->t_limit, peer->y, &attempt->t_reached, task);
}

static sb_status status_of(int flag) {
    switch (flag) {
    case ARK_TOO_MUCH_WORK:
        return SB_TOO_MANY_STEPS;
    case ARK_TOO_MUCH_ACC:
        return SB_TOLERANCE_TOO_SMALL;
    case ARK_ERR_FAILURE:
        return SB_STEP_TOO_SMALL;
    case ARK_CONV_FAILURE:
        return SB_NEWTON_FAILED;
    case ARK_LSETUP_FAIL:
    case ARK_MASSSETUP_FAIL:
        return SB_SINGULAR_MATRIX;
    case ARK_RHSFUNC_FAIL:
    case ARK_FIRST_RHSFUNC_ERR:
    case ARK_REPTD_RHSFUNC_ERR:
    case ARK_UNREC_RHSFUNC_ERR:
        return SB_CALLBACK_FAILED;
    case ARK_CONSTR_FAIL:
        return SB_NEGATIVE_VALUE;
    case ARK_MEM_FAIL:
    case ARK_MEM_NULL:
        return SB_NO_MEMORY;
    default:
        return SB_METHOD_FAILED;
    }
}

static const sb_sundials_calls calls = {
    .set_user_data = ARK(SetUserData),
    .set_scalar_tolerances = ARK(SStolerances),
    .set_vector_tolerances = ARK(SVtolerances),
    .set_linear_solver = ARK(SetLinearSolver),
    .set_constraints = ARK(SetConstraints),
    .set_max_failures = ARK(SetMaxErrTestFails),
    .set_max_steps = ARK(SetMaxNumSteps),
    .set_max_step = ARK(SetMaxStep),
    .set_first_step = ARK(SetInitStep),
    .set_stop_time = ARK(SetStopTime),
    .get_derivative = ARK(GetDky),
    .get_count = {[SB_ACCEPTED_STEPS] = ARK(GetNumSteps),
                  [SB_ERROR_TEST_FAILURES] = ARK(GetNumErrTestFails),
                  [SB_SOLVE_FAILURES] = ARK(GetNumStepSolveFails),
                  [SB_LINEAR_SETUPS] = ARK(GetNumLinSolvSetups),
                  [SB_NEWTON_ITERATIONS] = ARK(GetNumNonlinSolvIters),
                  [SB_OWN_JACOBIANS] = ARK(GetNumJacEvals),
                  [SB_OWN_DIFFERENCE_CALLS] = ARK(GetNumLinRhsEvals)},
    .flag_name = ARK(GetReturnFlagName),
    .free = ARK(Free),
    .step = step,
    .status_of = status_of,
};

static void attach_mass(sb_sundials *peer, sb_sundials_lu lu) {
    if (sb_sundials_linear_create(peer->context, lu, peer->scratch, &peer->mass) &&
        sb_sundials_passed(peer, ARK(SetMassLinearSolver)(peer->memory, peer->mass.solver,
                                                          peer->mass.matrix, SUNFALSE))) {
        ARK(SetMassFn)(peer->memory, mass_matrix);
    }
}

static void *create(sb_context *context) {
    const double *chosen = context->options;
    sb_sundials *peer = sb_sundials_create(context, &calls, (sb_sundials_lu)chosen[LU]);
    if (sb_aborted(context)) {
        return peer;
    }
    void *memory = ARKStepCreate(NULL, sb_sundials_rhs, 0, peer->scratch, peer->library);
    peer->memory = memory;
#if !SB_SUNDIALS_SINCE(7, 0)
    ARKStepSetErrFile(memory, NULL);
#endif
    if (!sb_sundials_attach(peer)) {
        return peer;
    }
    ARK(SetMaxHnilWarns)(memory, -1);
    ARKStepSetTableNum(memory, tables[(int)chosen[TABLE]].id, ARKODE_ERK_NONE);
    ARK(SetDeduceImplicitRhs)(memory, (int)chosen[SLOPES]);
    ARK(SetInterpolantType)(memory, (int)chosen[INTERPOLANT]);
    ARK(SetPredictorMethod)(memory, (int)chosen[PREDICTOR]);
    ARK(SetMaxNonlinIters)(memory, (int)chosen[NEWTON_MAX]);
    ARK(SetNonlinConvCoef)(memory, chosen[NEWTON_TOL]);
    if (peer->jacobian) {
        ARK(SetJacFn)(memory, sb_sundials_jacobian);
    }
    if (context->problem.mass) {
        attach_mass(peer, (sb_sundials_lu)chosen[LU]);
    }
    return peer;
}

static sb_outcome start(void *state, sb_attempt *attempt) {
    sb_sundials *peer = state;
    int flag = ARKStepReInit(peer->memory, NULL, sb_sundials_rhs, attempt->t,
                             sb_sundials_view(peer, attempt->y));
    return sb_sundials_started(peer, attempt, flag);
}

const sb_method sb_peer_arkode = {
    .interface_version = SB_METHOD_INTERFACE,
    .name = "arkode",
    .help = "SUNDIALS ARKODE: diagonally implicit Runge-Kutta",
    .citation = "Reynolds, Gardner, Woodward and Chinomona, ARKODE, ACM TOMS 49 (2023) 19",
    .options = options,
    .forms = SB_FORM_ODE | SB_FORM_MASS,
    .steps_itself = true,
    .data = "table ESDIRK547L2SA2; Lagrange interpolation, which its manual advises for stiff "
            "problems; stage derivatives deduced, not evaluated; as in its Robertson example, the "
            "maximum-order predictor, 8 Newton iterations and a tighter convergence coefficient "
            "(1e-3); " SB_SUNDIALS_SETTINGS,
    .create = create,
    .start = start,
    .attempt = sb_sundials_attempt,
    .interpolate = sb_sundials_interpolate,
    .destroy = sb_sundials_destroy,
};
