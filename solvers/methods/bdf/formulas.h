/* The coefficients of the backward differentiation formulas. */
#ifndef SB_BDF_FORMULAS_H
#define SB_BDF_FORMULAS_H

enum { SB_BDF_MAX_ORDER = 5 };

/* One step of order k with a fixed leading coefficient, on the scaled divided differences
 * phi_0 = y_n, phi_1, ... (Brenan, Campbell and Petzold 1989, section 5.2). Arrays run to k. */
typedef struct sb_bdf_coefficients {
    double psi[SB_BDF_MAX_ORDER + 1];   /* t_(n+1) - t_(n-i) */
    double beta[SB_BDF_MAX_ORDER + 1];  /* the predictor is y = sum beta_i phi_i */
    double gamma[SB_BDF_MAX_ORDER + 1]; /* and y' = sum gamma_i beta_i phi_i */
    double sigma[SB_BDF_MAX_ORDER + 1]; /* turns a difference into the error at order i */
    double leading;                     /* y' moves by this much for each unit of y */
    double error_constant;
} sb_bdf_coefficients;

/* past[i] = t_n - t_(n-1-i), for i below order. */
void sb_bdf_set_coefficients(int order, double h, const double *past, sb_bdf_coefficients *out);

/* The same step at constant h, as sum_j alpha[j] y_(n+1-j) = h y'_(n+1) for j from 0 to order. */
void sb_bdf_constant_step_formula(int order, double *alpha);

#endif
