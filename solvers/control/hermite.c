#include "stiffbench_method.h"

void sb_hermite(int n, double theta, const double *y0, const double *h_yp0, const double *y1,
                const double *h_yp1, double *y) {
    for (int i = 0; i < n; i++) {
        double rise = y1[i] - y0[i];
        double bend = (1 - theta) * (h_yp0[i] - rise) + theta * (rise - h_yp1[i]);
        y[i] = y0[i] + theta * (rise + (1 - theta) * bend);
    }
}
