/* Small problems with known solutions, on which a method's order is observed. Each is
 * M y' = G(y) - G(s(t)) + M s'(t) for a quadratic G, so that y = s(t) solves it. s stays away from
 * zero, as rational schemes need, and all its derivatives are known, as starting values need. */
#ifndef SB_BENCH_ANALYSIS_PROBES_H
#define SB_BENCH_ANALYSIS_PROBES_H

#include "stiffbench.h"

enum { SB_PROBE_COUNT = 4, SB_PROBE_SIZE = 3 };
#define SB_PROBE_END 4.0

typedef struct sb_probe {
    const char *key, *title;
    int n;
    int index; /* 0 for an ODE; otherwise the last variable is algebraic */
    double linear[SB_PROBE_SIZE][SB_PROBE_SIZE];
    double quadratic[SB_PROBE_SIZE][SB_PROBE_SIZE][SB_PROBE_SIZE];
} sb_probe;

extern const sb_probe sb_probes[SB_PROBE_COUNT];

/* A derivative of component i of s. */
double sb_probe_solution(int i, int derivative, double t);
bool sb_probe_is_algebraic(const sb_probe *probe, int i);
/* The record keeps the pointer. */
sb_problem sb_probe_problem(sb_probe *probe);

#endif
