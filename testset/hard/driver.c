/* Hard cases of time, tolerance and step size. */
#include <math.h>

#include "testset/hard/probe.h"

static int steep(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = 1e50 / y[0];
    return 0;
}

static void start_far_from_zero(sb_probe *probe) {
    for (int t0 = 0; t0 < 2; t0++) {
        sb_probe_solve(probe, &(sb_problem){.n = 1, .rhs = steep}, t0, (double[]){1e6}, t0 + 1);
        sb_probe_gives(probe, 0, sqrt(2e50));
    }
}

static sb_problem exponential(double *rate) {
    return (sb_problem){.n = 1, .rhs = sb_probe_exponential, .user = rate};
}

static void empty_interval(sb_probe *probe) {
    double rate = -1;
    sb_problem problem = exponential(&rate);
    sb_probe_solve(probe, &problem, 3, (double[]){7}, 3);
    sb_probe_succeeded(probe);
    sb_probe_within(probe, "y", probe->y[0], 7, 0);
    sb_probe_require(probe, probe->stats.steps == 0, SB_HARD_FAILED, "it took %ld steps",
                     probe->stats.steps);
}

static int watched_growth(double t, const double *y, double *f, void *user) {
    double *latest = user;
    *latest = fmax(*latest, t);
    f[0] = 2 * y[0];
    return 0;
}

static void undefined_past_the_end(sb_probe *probe) {
    double latest = 0, end = 1e-4;
    sb_problem problem = {.n = 1, .rhs = watched_growth, .user = &latest};
    sb_probe_solve(probe, &problem, 0, (double[]){1}, end);
    sb_probe_gives(probe, 0, exp(2 * end));
    sb_probe_require(probe, latest <= end, SB_HARD_FAILED, "f was called at t = %.17g", latest);
}

static void stop_just_after_a_step(sb_probe *probe) {
    double rate = 100, start = 10;
    sb_problem problem = exponential(&rate);
    if (!sb_probe_start(probe, &problem, 0, &start, 1) || sb_step(probe->run) != SB_OK) {
        sb_probe_require(probe, false, SB_HARD_FAILED, "no first step");
        return;
    }
    double stop = sb_time(probe->run) + 2e-16;
    sb_probe_advance(probe, 1);
    sb_probe_succeeded(probe);
    long unhindered = probe->stats.steps;

    probe->settings.stop_times = &stop;
    probe->settings.stop_time_count = 1;
    sb_probe_start(probe, &problem, 0, &start, 1);
    sb_probe_advance(probe, stop);
    sb_probe_succeeded(probe);
    sb_probe_require(probe, probe->t == stop, SB_HARD_FAILED, "no step ended on the stop time");
    sb_probe_advance(probe, 1);
    sb_probe_gives(probe, 0, start * exp(rate));
    /* Doubling a step of 2e-16 at every other step restores it within 100. */
    sb_probe_require(probe, probe->stats.steps <= unhindered + unhindered / 10 + 100,
                     SB_HARD_FAILED, "%ld steps, against %ld without the stop", probe->stats.steps,
                     unhindered);
}

static void backward_time(sb_probe *probe) {
    double rate = 1.01;
    sb_problem problem = exponential(&rate);
    sb_probe_solve(probe, &problem, 0, (double[]){1}, 5);
    sb_probe_gives(probe, 0, exp(5 * rate));
    double forward = probe->y[0];
    sb_stats there = probe->stats;

    rate = -rate;
    sb_probe_solve(probe, &problem, 0, (double[]){1}, -5);
    sb_probe_gives(probe, 0, forward);
    sb_stats back = probe->stats;
    sb_probe_require(
        probe,
        fabs(probe->y[0] / forward - 1) <= 1e-12 && back.steps == there.steps &&
            back.rejected == there.rejected && back.rhs_evals == there.rhs_evals &&
            back.factorizations == there.factorizations,
        SB_HARD_FAILED, "%.15g in %ld steps and %ld calls, but forward %.15g in %ld and %ld",
        probe->y[0], back.steps, back.rhs_evals, forward, there.steps, there.rhs_evals);
}

static void zero_rtol(sb_probe *probe) {
    double rate = -1e-5;
    sb_problem problem = exponential(&rate);
    probe->settings.rtol = 0;
    sb_probe_solve(probe, &problem, 0, (double[]){1}, 1e5);
    sb_probe_gives(probe, 0, exp(-1));
}

static void tight_tolerance(sb_probe *probe) {
    probe->settings.rtol = probe->settings.atol = 1e-12;
    sb_probe_start_named(probe, "vdpol");
    sb_probe_advance(probe, 2);
    sb_probe_gives(probe, 0, 1.706167732170469);
}

static int damped(double t, const double *y, double *f, void *user) {
    (void)t;
    f[0] = y[1];
    f[1] = -*(const double *)user * y[1] - y[0];
    return 0;
}

static void step_stops_growing(sb_probe *probe) {
    double damping[] = {0.4, 0.5};
    long calls[2];
    for (int k = 0; k < 2; k++) {
        sb_problem problem = {.n = 2, .rhs = damped, .user = &damping[k]};
        sb_probe_solve(probe, &problem, 0, (double[]){1, 0}, 1000);
        sb_probe_gives(probe, 0, 0);
        calls[k] = probe->stats.rhs_evals;
    }
    /* The lighter damping takes 1.25 times as long to die away. */
    sb_probe_require(probe, calls[0] <= 2 * calls[1] && calls[1] <= 2 * calls[0], SB_HARD_FAILED,
                     "%ld calls of f at d = 0.4 and %ld at d = 0.5", calls[0], calls[1]);
}

const sb_hard_case sb_hard_driver_cases[] = {
    {"start far from zero", "first steps of 1e-40 work at t = 1 as at t = 0", start_far_from_zero},
    {"empty interval", "y0, and no step", empty_interval},
    {"f undefined past the end", "f is never called beyond t1", undefined_past_the_end},
    {"stop time just after a step", "the step size recovers from 2e-16", stop_just_after_a_step},
    {"backward time", "a mirror image gives the same value and counts", backward_time},
    {"rtol = 0", "atol alone controls the error", zero_rtol},
    {"tight tolerance", "vdpol at rtol = atol = 1e-12", tight_tolerance},
    {"step that stops growing", "two like oscillators cost the same, within a factor 2",
     step_stops_growing},
    {0},
};
