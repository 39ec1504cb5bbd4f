#include "solvers/methods/common/confirm.h"

/* In tolerances. */
static const double harmless = 0.3, allowed = 3;

sb_outcome sb_confirm(sb_context *context, sb_step_end end, bool *jacobian_due) {
    if (!context->safeguards || context->max_index > 1) {
        return SB_SUCCESS;
    }
    if (context->form == SB_FORM_ODE) {
        double *f = end.work + (size_t)SB_DEFECT_VECTORS * context->n;
        sb_outcome outcome = sb_eval_rhs(context, end.t, end.y, f);
        if (outcome != SB_SUCCESS) {
            return outcome;
        }
        end.f = f;
    }
    double distance = sb_unexplained_defect(context, &end, harmless);
    *jacobian_due |= distance > harmless;
    return distance > allowed ? SB_NO_CONVERGENCE : SB_SUCCESS;
}
