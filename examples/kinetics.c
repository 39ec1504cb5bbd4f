/* Robertson's kinetics: one call for the end point, then one integrator for many starts. */
#include <stdio.h>
#include <stiffbench.h>

static int robertson(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
    f[2] = 3e7 * y[1] * y[1];
    f[1] = -f[0] - f[2];
    return 0;
}

static sb_status tabulate(sb_integrator *integrator, double amount) {
    double y[3] = {amount, 0, 0};
    sb_status status = sb_start(integrator, 0, y, NULL, 40);
    for (int t = 10; t <= 40 && status == SB_OK; t += 10) {
        status = sb_advance(integrator, t, y);
        printf("t = %d: %.6f, %s\n", t, y[0], sb_status_name(status));
    }
    return status;
}

int main(void) {
    sb_problem problem = {.n = 3, .rhs = robertson, .autonomous = true};
    sb_settings settings = {.rtol = 1e-8, .atol = 1e-12};
    double y[3] = {1, 0, 0};
    sb_result result;
    if (sb_solve(&problem, &settings, 0, 40, y, &result) != SB_OK) {
        fprintf(stderr, "%s\n", result.error.message);
        return 1;
    }
    printf("y(40) = %.7f in %ld steps\n", y[0], result.stats.steps);

    sb_integrator *integrator = NULL;
    sb_error error;
    sb_status status = sb_create(&problem, &settings, &integrator, &error);
    for (int amount = 1; amount <= 3 && status == SB_OK; amount++) {
        status = tabulate(integrator, amount);
    }
    if (status != SB_OK) {
        fprintf(stderr, "%s\n", integrator ? sb_message(integrator) : error.message);
    }
    sb_free(integrator);
    return status == SB_OK && y[0] > 0.715827 && y[0] < 0.715828 ? 0 : 1;
}
