/* The order that a method shows in runs with ever more equal steps. */
#ifndef SB_BENCH_ANALYSIS_OBSERVED_H
#define SB_BENCH_ANALYSIS_OBSERVED_H

#include "bench/analysis/gauges.h"
#include "bench/analysis/general_order.h"

enum { SB_OBSERVED_RUNS = 17 };
enum { SB_DIFFERENTIAL, SB_ALGEBRAIC, SB_VARIABLE_KINDS };

/* Either a method of the library, or the formulas of a general linear one, from exact values. */
typedef struct sb_observed_method {
    const sb_method *method;
    const char *spec;
    const sb_general_linear *formulas;
    const sb_general_properties *properties;
    double defect; /* of rounded coefficients: errors below it show nothing */
} sb_observed_method;

typedef struct sb_slope {
    double order; /* NAN if there is none; then verdict says why */
    const char *verdict;
    int to;       /* the finer of the two runs that give it */
    double stall; /* a level well above rounding that the errors do not get below, or 0 */
} sb_slope;

typedef struct sb_observation {
    bool declined;
    sb_error reason;
    int count;
    int steps[SB_OBSERVED_RUNS];
    /* The largest error over all steps; NAN for a run that failed. */
    double errors[SB_OBSERVED_RUNS][SB_VARIABLE_KINDS];
    sb_slope slopes[SB_VARIABLE_KINDS];
} sb_observation;

void sb_observe(const sb_observed_method *method, const sb_gauge *gauge,
                sb_observation *observation);

/* One run of the formulas. SB_UNSUPPORTED if they leave the algebraic variable undetermined. */
sb_status sb_run_formulas(const sb_observed_method *method, sb_gauge *gauge, int steps,
                          double errors[SB_VARIABLE_KINDS], sb_error *error);

#endif
