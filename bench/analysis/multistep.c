#include "bench/analysis/multistep.h"

#include <string.h>

static void output_stage(sb_general_linear *method, int value, int stage) {
    memcpy(method->b[value], method->a[stage], sizeof method->b[value]);
    memcpy(method->v[value], method->u[stage], sizeof method->v[value]);
}

/* The values are y_n, y_(n-1), ... */
void sb_general_from_bdf(int steps, const double *alpha, sb_general_linear *method) {
    *method = (sb_general_linear){.stages = 1, .values = steps, .a = {{1 / alpha[0]}}, .c = {1}};
    for (int j = 0; j < steps; j++) {
        method->u[0][j] = -alpha[j + 1] / alpha[0];
        if (j > 0) {
            method->v[j][j - 1] = 1;
        }
    }
    output_stage(method, 0, 0);
}

/* The values are y_n, h f_n, h f_(n-1), ... */
void sb_general_from_adams(int steps, const double *predictor, const double *corrector,
                           sb_general_linear *method) {
    *method = (sb_general_linear){
        .stages = 2, .values = steps + 1, .a = {{0}, {corrector[0]}}, .u = {{1}, {1}}, .c = {1, 1}};
    for (int j = 1; j <= steps; j++) {
        method->u[0][j] = predictor[j - 1];
        method->u[1][j] = corrector[j];
        if (j > 1) {
            method->v[j][j - 1] = 1;
        }
    }
    output_stage(method, 0, 1);
    method->b[1][1] = 1;
}

/* The values are y at the three known nodes, newest first, and then h f there. */
void sb_general_from_block(const sb_block_formula *formula, sb_general_linear *method) {
    enum { BACK = SB_BLOCK_BACK, NEW = SB_BLOCK_BACK };
    const sb_block_weights *first = &formula->corrector[0];
    const sb_block_weights *second = &formula->corrector[1];
    double determinant = first->y[NEW] * second->y[NEW + 1] - first->y[NEW + 1] * second->y[NEW];
    *method = (sb_general_linear){.stages = SB_BLOCK_POINTS, .values = 2 * BACK, .c = {0.5, 1}};
    for (int point = 0; point < SB_BLOCK_POINTS; point++) {
        /* The mix of the two equations that leaves out the other new point. */
        double sign = point == 0 ? -1 : 1;
        double of_first = sign * second->y[NEW + 1 - point] / determinant;
        double of_second = -sign * first->y[NEW + 1 - point] / determinant;
        for (int node = 0; node < SB_BLOCK_NODES; node++) {
            double slope = (of_first * first->f[node] + of_second * second->f[node]) / 2;
            if (node >= NEW) {
                method->a[point][node - NEW] = slope;
                continue;
            }
            method->u[point][BACK - 1 - node] =
                of_first * first->y[node] + of_second * second->y[node];
            method->u[point][2 * BACK - 1 - node] = slope;
        }
        output_stage(method, 1 - point, point);
        method->b[BACK + 1 - point][point] = 1;
    }
    method->v[2][0] = method->v[BACK + 2][BACK] = 1;
}
