#include "bench/analysis/probes.h"

#include "bench/analysis/polynomial.h"

#include <math.h>

const sb_probe sb_probes[SB_PROBE_COUNT] = {
    {.key = "smooth",
     .title = "smooth, nonlinear",
     .n = 2,
     .linear = {{0, 0.25}, {0, -0.5}},
     .quadratic = {[0][0][1] = -0.3, [1][0][0] = 0.15}},
    {.key = "prothero_robinson",
     .title = "Prothero-Robinson, lambda = -1e5",
     .n = 1,
     .linear = {{-1e5}}},
    {.key = "dae",
     .title = "DAE of index 1",
     .n = 2,
     .index = 1,
     .linear = {{0, 0.25}, {0, -1}},
     .quadratic = {[0][0][1] = -0.3, [1][0][0] = 0.15, [1][1][1] = -0.1}},
    {.key = "dae_index_2",
     .title = "DAE of index 2",
     .n = 3,
     .index = 2,
     .linear = {{0, 0.5, -1}, {0.5}, {1}},
     .quadratic = {[0][0][2] = -0.1, [1][1][2] = -0.25, [2][1][1] = 0.1}},
};

double sb_probe_solution(int i, int derivative, double t) {
    return (derivative == 0 ? 2 : 0) +
           ldexp(sin(2 * t + 0.3 + 1.1 * i + derivative % 4 * SB_PI / 2), derivative);
}

bool sb_probe_is_algebraic(const sb_probe *probe, int i) {
    return probe->index > 0 && i == probe->n - 1;
}

static double partial(const sb_probe *probe, int i, int j, const double *y) {
    double sum = probe->linear[i][j];
    for (int k = 0; k < probe->n; k++) {
        sum += (probe->quadratic[i][j][k] + probe->quadratic[i][k][j]) * y[k];
    }
    return sum;
}

/* For a quadratic G, G(y) - G(s) is the Jacobian at the midpoint times y - s. */
static int rhs(double t, const double *y, double *f, void *user) {
    const sb_probe *probe = user;
    double middle[SB_PROBE_SIZE];
    double offset[SB_PROBE_SIZE];
    for (int j = 0; j < probe->n; j++) {
        offset[j] = y[j] - sb_probe_solution(j, 0, t);
        middle[j] = y[j] - offset[j] / 2;
    }
    for (int i = 0; i < probe->n; i++) {
        f[i] = sb_probe_is_algebraic(probe, i) ? 0 : sb_probe_solution(i, 1, t);
        for (int j = 0; j < probe->n; j++) {
            f[i] += partial(probe, i, j, middle) * offset[j];
        }
    }
    return 0;
}

static int jacobian(double t, const double *y, double *dfdy, void *user) {
    const sb_probe *probe = user;
    (void)t;
    for (int entry = 0; entry < probe->n * probe->n; entry++) {
        dfdy[entry] = partial(probe, entry % probe->n, entry / probe->n, y);
    }
    return 0;
}

static int dfdt(double t, const double *y, double *f, void *user) {
    const sb_probe *probe = user;
    double exact[SB_PROBE_SIZE];
    (void)y;
    for (int j = 0; j < probe->n; j++) {
        exact[j] = sb_probe_solution(j, 0, t);
    }
    for (int i = 0; i < probe->n; i++) {
        f[i] = sb_probe_is_algebraic(probe, i) ? 0 : sb_probe_solution(i, 2, t);
        for (int j = 0; j < probe->n; j++) {
            f[i] -= partial(probe, i, j, exact) * sb_probe_solution(j, 1, t);
        }
    }
    return 0;
}

sb_problem sb_probe_problem(sb_probe *probe) {
    static const double mass_of_two[] = {1, 0, 0, 0};
    static const double mass_of_three[] = {1, 0, 0, 0, 1, 0, 0, 0, 0};
    static const int second_index[] = {1, 1, 2};
    const double *mass = probe->n == 2 ? mass_of_two : mass_of_three;
    return (sb_problem){.n = probe->n,
                        .rhs = rhs,
                        .jacobian = jacobian,
                        .dfdt = dfdt,
                        .mass = probe->index > 0 ? mass : NULL,
                        .index = probe->index == 2 ? second_index : NULL,
                        .user = probe};
}
