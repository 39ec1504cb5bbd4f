/* A banded DAE: the heat equation on 10,001 points, with its ends held by algebraic equations. */
#include <math.h>
#include <stdio.h>
#include <stiffbench.h>

enum { N = 10001 };

static int heat(double t, const double *u, double *f, void *user) {
    (void)t, (void)user;
    f[0] = u[0];
    f[N - 1] = u[N - 1];
    for (int i = 1; i < N - 1; i++) {
        f[i] = (u[i - 1] - 2 * u[i] + u[i + 1]) * (N - 1) * (N - 1);
    }
    return 0;
}

int main(void) {
    const double pi = acos(-1);
    static double u[N];
    static double mass[N][3]; /* of each column: above, on and below the diagonal */
    for (int i = 1; i < N - 1; i++) {
        mass[i][1] = 1;
        u[i] = sin(pi * i / (N - 1));
    }
    sb_problem problem = {
        .n = N,
        .rhs = heat,
        .mass = (const double *)mass,
        .structure = {.storage = SB_BAND, .lower = 1, .upper = 1},
    };
    sb_result result;
    sb_status status = sb_solve(&problem, NULL, 0, 0.1, u, &result);
    printf("%s: u(1/2) = %.6f after %ld calls of f\n", sb_status_name(status), u[N / 2],
           result.stats.rhs_evals);
    return status == SB_OK && fabs(u[N / 2] - exp(-0.1 * pi * pi)) < 1e-5 ? 0 : 1;
}
