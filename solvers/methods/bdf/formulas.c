#include "solvers/methods/bdf/formulas.h"

#include <math.h>

void sb_bdf_set_coefficients(int order, double h, const double *past, sb_bdf_coefficients *out) {
    static const double harmonic[] = {0, 1, 3.0 / 2, 11.0 / 6, 25.0 / 12, 137.0 / 60};
    double inverse = 1 / h, alpha = 1, alpha_sum = 1;
    out->psi[0] = h;
    out->beta[0] = out->sigma[0] = 1;
    out->gamma[0] = 0;
    for (int i = 1; i <= order; i++) {
        out->psi[i] = h + past[i - 1];
        out->beta[i] = out->beta[i - 1] * (out->psi[i - 1] / past[i - 1]);
        out->gamma[i] = out->gamma[i - 1] + alpha * inverse;
        alpha = h / out->psi[i];
        alpha_sum += alpha;
        out->sigma[i] = i * out->sigma[i - 1] * alpha;
    }
    out->leading = harmonic[order] * inverse;
    double defect = fabs(alpha_sum - harmonic[order]);
    out->error_constant = defect > alpha ? defect : alpha;
}

void sb_bdf_constant_step_formula(int order, double *alpha) {
    static const double past[] = {1, 2, 3, 4, 5};
    sb_bdf_coefficients step;
    sb_bdf_set_coefficients(order, 1, past, &step);
    alpha[0] = step.leading;
    /* phi_i is the i-th backward difference, and y_(n-order) drops out of the sum. */
    for (int j = 0; j < order; j++) {
        double binomial = 1, sum = 0;
        for (int i = j; i <= order; i++) {
            sum += (step.gamma[i] - step.leading) * step.beta[i] * binomial;
            binomial *= (i + 1.0) / (i + 1 - j);
        }
        alpha[j + 1] = j % 2 ? -sum : sum;
    }
}
