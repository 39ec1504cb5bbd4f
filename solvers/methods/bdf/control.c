/* The choice of order and step size. */
#include "solvers/methods/bdf/state.h"

#include <math.h>

/* Positions in sb_bdf.errors. */
enum { TWO_BELOW, BELOW, SAME, ABOVE };

static double clip(double value, double low, double high) {
    return value > high ? high : value > low ? value : low;
}

/* The size of h^(j+1) y^(j+1) for the order j at this position. An order is trusted only while
 * these fall with j, which also notices a formula that has become unstable. */
static double term(const sb_bdf *bdf, int position) {
    return (bdf->order + position - 1) * bdf->errors[position];
}

double sb_bdf_estimate(sb_bdf *bdf) {
    int k = bdf->order;
    const double *sigma = bdf->step.sigma;
    double norms[4], share = 1 / bdf->error_count;
    bdf->kernels->estimate(&bdf->v, k, bdf->step.beta, norms);
    for (int i = 0; i < 4; i++) {
        norms[i] = sqrt(norms[i] * share);
    }
    bdf->errors[TWO_BELOW] = k > 2 ? sigma[k - 2] * norms[TWO_BELOW] : 0;
    bdf->errors[BELOW] = sigma[k - 1] * norms[BELOW];
    bdf->errors[SAME] = sigma[k] * norms[SAME];
    bdf->errors[ABOVE] = norms[ABOVE] / (k + 2);
    double same = term(bdf, SAME);
    bdf->lower = k == 2 ? term(bdf, BELOW) <= same / 2
                        : k > 2 && term(bdf, BELOW) <= same && term(bdf, TWO_BELOW) <= same;
    return bdf->step.error_constant * norms[SAME];
}

/* The step that would make the error `target`, over this one. */
static double ideal_ratio(double error, int order, double target) {
    return pow(error / target + 1e-4, -1.0 / (order + 1));
}

double sb_bdf_after_rejection(sb_bdf *bdf) {
    double error = bdf->errors[bdf->lower ? BELOW : SAME];
    bdf->starting = false;
    bdf->order -= bdf->lower;
    if (++bdf->error_failures == 1) {
        if (!bdf->classic)
            return clip(ideal_ratio(error, bdf->order, 0.15), 0.25, 0.9);
        return clip(0.9 * ideal_ratio(error, bdf->order, 0.5), 0.25, 0.9);
    }
    if (bdf->error_failures > 2) {
        bdf->order = 1;
    }
    return 0.25;
}

/* -1, 0 or 1 */
static int order_change(const sb_bdf *bdf) {
    int k = bdf->order;
    if (bdf->lower) {
        return -1;
    }
    /* The estimate one order up needs equal steps, and a last step at this order. */
    if (k == bdf->max_order || bdf->run_length < k + 2 || k == bdf->last_order + 1) {
        return 0;
    }
    double same = term(bdf, SAME), above = term(bdf, ABOVE);
    if (k == 1) {
        return above < same / 2;
    }
    return term(bdf, BELOW) <= fmin(same, above) ? -1 : above < same;
}

static double classic_ratio(double error, int order) {
    double ratio = ideal_ratio(error, order, 0.5);
    return ratio >= 2 ? 2 : ratio > 1 ? 1 : clip(ratio, 0.5, 0.9);
}

static double modern_ratio(const sb_bdf *bdf, double error, int order, int change) {
    double target = 0.2;
    if (error > 0.5) {
        return clip(ideal_ratio(error, order, 0.15), 0.5, 0.9);
    }
    if (error > target) {
        return 1;
    }
    double ratio = pow(error / target + 1e-12, -1.0 / (order + 1));
    bool settled = change != 0 || bdf->run_length >= order + 2;
    if (!settled)
        return ratio > 3 ? 2 : 1;
    if (ratio < 1.25) {
        return 1;
    }
    return fmin(ratio, order <= 2 ? 5 : 2.5);
}

double sb_bdf_after_acceptance(sb_bdf *bdf) {
    if (bdf->lower || bdf->order == bdf->max_order) {
        bdf->starting = false;
    }
    if (bdf->starting) {
        bdf->order++;
        return 2;
    }
    int change = order_change(bdf);
    double error = bdf->errors[SAME + change];
    bdf->order += change;
    return bdf->classic ? classic_ratio(error, bdf->order)
                        : modern_ratio(bdf, error, bdf->order, change);
}
