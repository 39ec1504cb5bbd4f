/* Gauges are small problems with known solutions, on which a method's order is observed. Each is
 * M y' = G(y) - G(s(t)) + M s'(t) for a quadratic G, so that y = s(t) solves it. s stays away from
 * zero, as rational schemes need, and all its derivatives are known, as starting values need. */
#ifndef SB_BENCH_ANALYSIS_GAUGES_H
#define SB_BENCH_ANALYSIS_GAUGES_H

#include "stiffbench.h"

enum { SB_GAUGE_COUNT = 4, SB_GAUGE_SIZE = 3 };
#define SB_GAUGE_END 4.0

typedef struct sb_gauge {
    const char *key, *title;
    int n;
    int most_steps;
    double noise; /* errors below this may be rounding */
    int index;    /* 0 for an ODE; otherwise the last variable is algebraic */
    double linear[SB_GAUGE_SIZE][SB_GAUGE_SIZE];
    double quadratic[SB_GAUGE_SIZE][SB_GAUGE_SIZE][SB_GAUGE_SIZE];
} sb_gauge;

extern const sb_gauge sb_gauges[SB_GAUGE_COUNT];

/* A derivative of component i of s. */
double sb_gauge_solution(int i, int derivative, double t);
bool sb_gauge_is_algebraic(const sb_gauge *gauge, int i);
/* The record keeps the pointer. */
sb_problem sb_gauge_problem(sb_gauge *gauge);

#endif
