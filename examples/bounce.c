/* Events: a ball loses a fifth of its speed at each landing. */
#include <math.h>
#include <stdio.h>
#include <stiffbench.h>

static int fall(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = y[1];
    f[1] = -2;
    return 0;
}

static int height(double t, const double *y, double *g, void *user) {
    (void)t, (void)user;
    g[0] = y[0];
    return 0;
}

static int bounce(int event, double t, double *y, void *user) {
    (void)event, (void)user;
    printf("lands at t = %.6f\n", t);
    y[1] *= -0.8;
    return 0;
}

int main(void) {
    sb_event landing = {.direction = -1};
    sb_problem problem = {
        .n = 2,
        .rhs = fall,
        .events = {.count = 1, .kinds = &landing, .function = height, .handler = bounce},
    };
    double y[2] = {1, 0};
    sb_status status = sb_solve(&problem, NULL, 0, 3.24, y, NULL);
    /* The top of the second bounce. */
    return status == SB_OK && fabs(y[0] - 0.4096) < 1e-6 ? 0 : 1;
}
