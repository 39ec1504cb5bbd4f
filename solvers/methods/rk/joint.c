/* Newton's method on all stages at once, (I - h A x J) d = r, solved block by block. */
#include "solvers/methods/rk/stages.h"

#include "solvers/methods/common/lagrange.h"

#include <string.h>

/* Updates the stage, and leaves in its K the linearised h f at the new value, which is what the
 * stages below it need. */
static sb_outcome update_stage(sb_rk_stages *stages, const sb_rk_step *step, int stage) {
    sb_context *context = stages->context;
    const sb_tableau *tableau = stages->tableau;
    size_t n = context->n;
    double *value = stages->values + stage * n;
    double *k = stages->k + stage * n;
    double *change = stages->updates + stage * n;

    sb_outcome outcome = sb_eval_rhs(context, step->t + tableau->c[stage] * step->h, value, k);
    const sb_rk_block *block = &stages->blocks[stage];
    if (outcome == SB_SUCCESS && block->factors) {
        outcome = sb_rk_factor(stages, block, step);
    }
    if (outcome != SB_SUCCESS) {
        return outcome;
    }
    for (size_t i = 0; i < n; i++) {
        k[i] *= step->h;
        change[i] = step->y[i] - value[i];
    }
    sb_add_weighted(context->n, stage + 1, 1, tableau->a[stage], stages->k, change);
    if (block->factors) {
        sb_rk_solve(stages, block, step, change);
        for (size_t i = 0; i < n; i++) {
            change[i] /= step->h;
        }
    }
    sb_multiply(&context->problem, stages->jacobian->values, change, stages->work);
    for (size_t i = 0; i < n; i++) {
        value[i] += change[i];
        k[i] += step->h * stages->work[i];
    }
    return SB_SUCCESS;
}

sb_outcome sb_rk_take_step_jointly(sb_rk_stages *stages, const sb_rk_step *step) {
    sb_context *context = stages->context;
    size_t n = context->n;
    int count = stages->tableau->stages;
    sb_outcome outcome;
    double norms[SB_MAX_STAGES];
    stages->factored = false;
    sb_newton_begin(&stages->newton);
    do {
        for (int stage = 0; stage < count; stage++) {
            outcome = update_stage(stages, step, stage);
            if (outcome != SB_SUCCESS) {
                return outcome;
            }
            norms[stage] = sb_max_norm(context->n, stages->updates + stage * n, stages->scales);
        }
    } while (
        sb_newton_continues(context, &stages->newton, sb_max_norm(count, norms, NULL), &outcome));

    memcpy(step->y_new, stages->values + (count - 1) * n, n * sizeof(double));
    for (size_t i = 0; step->slope_new && i < n; i++) {
        step->slope_new[i] = stages->k[(count - 1) * n + i] / step->h;
    }
    return outcome;
}
