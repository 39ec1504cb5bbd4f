#include <cmath>
#include <cstdio>
#include <stiffbench.h>
#include <stiffbench_method.h>

int main() {
    sb_problem problem{};
    problem.n = 1;
    problem.rhs = [](double, const double *y, double *f, void *) {
        f[0] = -y[0];
        return 0;
    };
    double y = 1;
    sb_status status = sb_solve(&problem, nullptr, 0, 1, &y, nullptr);
    std::printf("%s by %s: y(1) = %.9f\n", sb_status_name(status), sb_method_at(0)->name, y);
    return status == SB_OK && std::fabs(y - std::exp(-1)) < 1e-5 ? 0 : 1;
}
