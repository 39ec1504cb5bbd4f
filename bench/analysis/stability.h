/* Linear stability: what a method does to y' = lambda y, with z = h lambda. */
#ifndef SB_BENCH_ANALYSIS_STABILITY_H
#define SB_BENCH_ANALYSIS_STABILITY_H

#include "bench/analysis/general_linear.h"
#include "bench/analysis/polynomial.h"

/* The sum of by_power[k](z) w^k, whose roots w are the factors by which a step can multiply the
 * solution. Roots that are zero for every z are left out, so a method with a stability function
 * R = P / Q has degree 1, by_power[0] = -P and by_power[1] = Q. */
typedef struct sb_characteristic {
    int degree;
    sb_polynomial by_power[SB_MAX_VALUES + 1];
} sb_characteristic;

/* rounding holds how far each coefficient may be from the intended one; NULL: they are exact. */
sb_status sb_characteristic_of(const sb_general_linear *method, const sb_general_linear *rounding,
                               sb_characteristic *characteristic, sb_error *error);
/* The same for a Runge-Kutta method with the weights b. */
sb_status sb_characteristic_of_tableau(const sb_tableau *tableau, const sb_tableau *rounding,
                                       sb_characteristic *characteristic, sb_error *error);

/* The largest |w| at z. */
double sb_growth_factor(const sb_characteristic *characteristic, double complex z);
/* The z at which exp(i theta) is a root, and their mirror images. Returns how many. */
int sb_boundary_locus(const sb_characteristic *characteristic, double theta,
                      double complex z[2 * SB_MAX_DEGREE]);

typedef struct sb_stability {
    sb_characteristic characteristic;
    bool a_stable, l_stable;
    double alpha_degrees; /* 0 if no sector is stable */
    double r_infinity;    /* R(inf), or the largest |w| there; INFINITY if unbounded */
    double real_limit;    /* stable on [real_limit, 0]; -INFINITY for the whole axis */
    bool has_left_pole;
    double complex left_pole;
    double axis_peak, axis_peak_at; /* if a point i y has growth above 1: that growth, and y */
} sb_stability;

/* Fills the rest from stability->characteristic. */
void sb_stability_decide(sb_stability *stability);

#endif
