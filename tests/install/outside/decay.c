#include <math.h>
#include <stdio.h>
#include <stiffbench.h>

static int decay(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = -y[0];
    return 0;
}

int main(void) {
    double y = 1;
    sb_status status = sb_solve(&(sb_problem){.n = 1, .rhs = decay}, NULL, 0, 1, &y, NULL);
    printf("%s: y(1) = %.9f\n", sb_status_name(status), y);
    return status == SB_OK && fabs(y - exp(-1)) < 1e-5 ? 0 : 1;
}
