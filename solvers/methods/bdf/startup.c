/* With fixed steps nothing shrinks a first step of order 1, and its error would be that of the
 * whole run. So that step is divided into k parts, and implicit Euler sweeps over them k + 1 times,
 * each time corrected by the defect of the last sweep's polynomial. Each sweep gains one order. */
#include "solvers/methods/bdf/state.h"

#include <string.h>

/* Turns the values at equal steps, the latest first, into backward differences. */
static void take_differences(const sb_bdf_vectors *v, int order) {
    for (int level = 1; level <= order; level++) {
        for (int j = order; j >= level; j--) {
            double *later = v->phi + (j - 1) * v->length, *earlier = later + v->length;
            for (size_t i = 0; i < v->length; i++) {
                earlier[i] = later[i] - earlier[i];
            }
        }
    }
}

/* The polynomial of the differences, and its derivative, `back` parts before the end. */
static void evaluate_polynomial(const sb_bdf_vectors *v, int order, int back, double part,
                                double *y, double *yp) {
    double weight = 1, slope = 0;
    memcpy(y, v->phi, v->length * sizeof(double));
    memset(yp, 0, v->length * sizeof(double));
    for (int j = 1; j <= order; j++) {
        slope = (slope * (j - 1 - back) + weight) / j;
        weight *= (double)(j - 1 - back) / j;
        for (size_t i = 0; i < v->length; i++) {
            y[i] += weight * v->phi[j * v->length + i];
            yp[i] += slope / part * v->phi[j * v->length + i];
        }
    }
}

/* v.e carries the change at one node to the next. */
static sb_outcome sweep(sb_bdf *bdf, const sb_attempt *attempt, double part) {
    const sb_bdf_vectors *v = &bdf->v;
    int k = bdf->order;
    size_t bytes = v->length * sizeof(double);
    memset(v->e, 0, bytes);
    for (int back = k - 1; back >= 0; back--) {
        double *node = bdf->nodes + back * v->length;
        evaluate_polynomial(v, k, back, part, node, v->yp);
        for (size_t i = 0; i < v->length; i++) {
            v->y[i] = node[i] + v->e[i];
        }
        sb_outcome outcome =
            sb_bdf_correct_thoroughly(bdf, attempt->t + attempt->h - back * part, 1 / part);
        if (outcome != SB_SUCCESS) {
            return outcome;
        }
        for (size_t i = 0; i < v->length; i++) {
            v->e[i] = v->y[i] - node[i];
            node[i] = v->y[i];
        }
    }
    memcpy(v->phi, bdf->nodes, k * bytes);
    memcpy(v->phi + k * v->length, attempt->y, bdf->context->n * sizeof(double));
    take_differences(v, k);
    return SB_SUCCESS;
}

sb_outcome sb_bdf_first_fixed_step(sb_bdf *bdf, const sb_attempt *attempt) {
    const sb_bdf_vectors *v = &bdf->v;
    int k = bdf->order;
    double part = attempt->h / k;
    memset(v->phi, 0, (k + 1) * v->length * sizeof(double));
    memcpy(v->phi, attempt->y, bdf->context->n * sizeof(double));
    sb_outcome outcome = SB_SUCCESS;
    for (int pass = 0; pass <= k && outcome == SB_SUCCESS; pass++) {
        outcome = sweep(bdf, attempt, part);
    }
    for (int i = 0; i <= k; i++) {
        bdf->psi[i] = (i + 1) * part;
    }
    return outcome;
}
