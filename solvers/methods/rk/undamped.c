/* With R(inf) = 1, a very stiff component that lies off its slow path stays there, in one step as
 * in two, so step doubling sees no error. Its slope does show it. */
#include "solvers/methods/rk/stages.h"

#include "solvers/methods/common/lagrange.h"

#include <math.h>
#include <string.h>

/* Weights that extrapolate the stages' slopes to the end. Returns how many stages they use. */
static int extrapolate_to_end(const sb_tableau *tableau, double *weights) {
    double nodes[SB_LAGRANGE_MAX_NODES] = {0};
    double of_nodes[SB_LAGRANGE_MAX_NODES];
    int used[SB_LAGRANGE_MAX_NODES];
    int count = 0;
    for (int i = tableau->stages - 1; i >= 0 && count < SB_LAGRANGE_MAX_NODES; i--) {
        double gap = fabs(tableau->c[i] - 1);
        for (int k = 0; k < count; k++) {
            gap = fmin(gap, fabs(tableau->c[i] - nodes[k]));
        }
        if (gap > 1e-3) {
            nodes[count] = tableau->c[i];
            used[count++] = i;
        }
    }
    sb_lagrange_value(count, nodes, 1, of_nodes);
    for (int k = 0; k < count; k++) {
        weights[used[k]] = of_nodes[k];
    }
    return count;
}

sb_outcome sb_rk_stiff_offset(sb_rk_stages *stages, const sb_rk_step *step, int order,
                              double *offset) {
    sb_context *context = stages->context;
    int n = context->n;
    double weights[SB_MAX_STAGES] = {0};
    int nodes = extrapolate_to_end(stages->tableau, weights);
    double *work = stages->work;
    memset(work, 0, n * sizeof *work);
    sb_add_weighted(n, stages->tableau->stages, 1 / step->h, weights, stages->k, work);
    sb_outcome outcome = sb_eval_residual(context, step->t + step->h, step->y_new, work, offset);
    if (outcome != SB_SUCCESS) {
        return outcome;
    }
    sb_rk_damp(stages, step, offset);
    /* Each pass keeps the stiff part, and gains a power of h on the rest. */
    for (int pass = nodes; pass < order; pass++) {
        sb_multiply(&context->problem, stages->jacobian->mass, offset, work);
        sb_rk_damp(stages, step, work);
        sb_add_weighted(n, 1, -1 / step->h, &(double){1}, work, offset);
    }
    return SB_SUCCESS;
}
