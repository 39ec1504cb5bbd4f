/* Hard cases in which f misbehaves, or a failure is the right answer. */
#include <math.h>
#include <string.h>

#include "testset/hard/probe.h"

static int only_at_zero(double t, const double *y, double *f, void *user) {
    (void)y, (void)user;
    f[0] = t == 0 ? 1 : NAN;
    return 0;
}

static int unit_slope(double t, const double *y, double *f, void *user) {
    (void)t, (void)y, (void)user;
    f[0] = 1;
    return 0;
}

static void nan_for_good(sb_probe *probe) {
    sb_problem problem = {.n = 1, .rhs = only_at_zero};
    sb_probe_solve(probe, &problem, 0, (double[]){1}, 1);
    sb_probe_failed_by_name(probe);
    sb_probe_require(probe, probe->t == 0, SB_HARD_FAILED, "it stopped at t = %g", probe->t);
    problem.rhs = unit_slope;
    sb_probe_start(probe, &problem, 0, (double[]){INFINITY}, 1);
    sb_probe_failed_by_name(probe);
}

static int fenced_growth(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = y[0] < 20 ? y[0] : NAN;
    return 0;
}

static void nan_in_a_trial_step(sb_probe *probe) {
    probe->settings.rtol = 1e-4;
    sb_probe_solve(probe, &(sb_problem){.n = 1, .rhs = fenced_growth}, 0, (double[]){1}, log(19.9));
    sb_probe_gives(probe, 0, 19.9);
}

static int square(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = y[0] * y[0];
    return 0;
}

static void blow_up(sb_probe *probe) {
    sb_probe_solve(probe, &(sb_problem){.n = 1, .rhs = square}, 0, (double[]){1}, 2);
    sb_probe_failed_by_name(probe);
    sb_probe_require(probe, fabs(probe->t - 1) <= sb_probe_allowance(probe, 1) && probe->y[0] > 1e3,
                     SB_HARD_FAILED, "it stopped at t = %.10g with y = %g: %s", probe->t,
                     probe->y[0], probe->error.message);
}

static void zero_atol(sb_probe *probe) {
    static const char *const names[] = {"charge"};
    probe->settings.atol = 0;
    sb_problem problem = {.n = 1, .rhs = unit_slope, .names = names};
    if (sb_probe_solve(probe, &problem, 0, (double[]){0}, 1)) {
        sb_probe_gives(probe, 0, 1);
    } else if (sb_probe_failed_by_name(probe)) {
        sb_probe_require(probe, strstr(probe->error.message, names[0]), SB_HARD_FAILED,
                         "the refusal does not name the variable: %s", probe->error.message);
    }
}

static void negative_concentration(sb_probe *probe) {
    probe->settings.rtol = 1e-3;
    probe->settings.atol = 1e-6;
    if (sb_probe_start_named(probe, "rober") && sb_probe_advance(probe, 1e11)) {
        sb_probe_within(probe, "y1", probe->y[0], 2.08e-8, 1e-5);
    } else if (probe->status != SB_TOO_MANY_STEPS) { /* an honest end for an unsuited method */
        sb_probe_failed_by_name(probe);
    }
}

const sb_hard_case sb_hard_failure_cases[] = {
    {"f turns NaN for good", "a named failure at t = 0; an infinite y0 is refused", nan_for_good},
    {"NaN only in a trial step", "the step shrinks, and the run goes on", nan_in_a_trial_step},
    {"blow-up", "y' = y^2 fails near t = 1, with the last good state", blow_up},
    {"atol = 0 with y0 = 0", "the solution, or a refusal that names the variable", zero_atol},
    {"negative concentration", "rober at rtol 1e-3, atol 1e-6 is right or fails",
     negative_concentration},
    {0},
};
