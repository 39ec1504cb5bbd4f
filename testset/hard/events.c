/* Hard cases with jumps and events. */
#include <math.h>

#include "testset/hard/probe.h"

static int pulse(double t, const double *y, double *f, void *user) {
    (void)user;
    f[0] = -y[0] + (t > 1 && t < 1.05 ? 20 : 0);
    return 0;
}

static void short_pulse(sb_probe *probe) {
    static const double edges[] = {1, 1.05};
    sb_problem problem = {.n = 1, .rhs = pulse, .discontinuities = edges, .discontinuity_count = 2};
    sb_probe_solve(probe, &problem, 0, (double[]){1}, 2);
    sb_probe_gives(probe, 0, exp(-2) + 20 * (exp(-0.95) - exp(-1)));
}

static int sawtooth(double t, const double *y, double *f, void *user) {
    (void)y, (void)user;
    f[0] = t - floor(t);
    return 0;
}

static double next_integer(double t, int direction, void *user) {
    (void)user;
    return direction > 0 ? floor(t) + 1 : ceil(t) - 1;
}

static void many_jumps(sb_probe *probe) {
    sb_problem problem = {.n = 1, .rhs = sawtooth, .next_discontinuity = next_integer};
    sb_probe_solve(probe, &problem, 0, (double[]){0}, 10);
    sb_probe_gives(probe, 0, 5);
}

typedef struct roots {
    double level;
    int count;
    double times[3];
} roots;

static int crosses_level(double t, const double *y, double *g, void *user) {
    (void)t;
    g[0] = y[0] - ((const roots *)user)->level;
    return 0;
}

static int note_root(int event, double t, double *y, void *user) {
    (void)event, (void)y;
    roots *found = user;
    found->times[found->count++ % 3] = t;
    return 0;
}

static int cubic(double t, const double *y, double *f, void *user) {
    (void)y, (void)user;
    f[0] = 3 * t * t + 12 * t - 4;
    return 0;
}

static void several_roots(sb_probe *probe) {
    static const double times[] = {-6, -2, 2}, least_slope = 16, start = -120;
    roots found = {0};
    sb_problem problem = {.n = 1,
                          .rhs = cubic,
                          .events = {.count = 1, .function = crosses_level, .handler = note_root},
                          .user = &found};
    sb_probe_solve(probe, &problem, -8, &start, 4);
    sb_probe_gives(probe, 0, -start);
    sb_probe_require(probe, found.count == 3, SB_HARD_WRONG, "%d events, not 3", found.count);
    for (int k = 0; k < 3; k++) {
        sb_probe_within(probe, "an event's time", found.times[k], times[k],
                        sb_probe_allowance(probe, start) / least_slope);
    }
}

static const double acceleration = 1.75882e20;

static int electron(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = y[1];
    f[1] = acceleration;
    return 0;
}

static void tiny_time_scale(sb_probe *probe) {
    static const sb_event terminal = {.terminal = true};
    roots anode = {.level = 1e-6};
    sb_problem problem = {.n = 2,
                          .rhs = electron,
                          .events = {.count = 1, .kinds = &terminal, .function = crosses_level},
                          .user = &anode};
    sb_probe_solve(probe, &problem, 0, (double[]){0, 0}, 1);
    sb_probe_require(probe, probe->status != SB_OK, SB_HARD_WRONG, "the event was missed");
    if (probe->status != SB_EVENT) {
        sb_probe_succeeded(probe);
    }
    double arrival = sqrt(2 * anode.level / acceleration);
    double fraction = sb_probe_allowance(probe, anode.level) / anode.level / 2;
    sb_probe_within(probe, "the event's time", probe->t, arrival, fraction * arrival);
    sb_probe_within(probe, "x at the event", probe->y[0], anode.level,
                    probe->settings.rtol * anode.level);
}

static int undefined_event(double t, const double *y, double *g, void *user) {
    (void)y;
    g[0] = t >= ((const double *)user)[1] ? NAN : 1;
    return 0;
}

static void event_is_nan(sb_probe *probe) {
    for (int late = 0; late < 2; late++) {
        double rate_and_onset[] = {-1, 0.5 * late};
        sb_problem problem = {.n = 1,
                              .rhs = sb_probe_exponential,
                              .events = {.count = 1, .function = undefined_event},
                              .user = rate_and_onset};
        sb_probe_solve(probe, &problem, 0, (double[]){1}, 100);
        sb_probe_failed_by_name(probe);
        double last_good = late && probe->run ? sb_last_step(probe->run).t_start : probe->t;
        sb_probe_require(probe, last_good <= rate_and_onset[1], SB_HARD_FAILED,
                         "it went on to t = %g", probe->t);
    }
}

const sb_hard_case sb_hard_event_cases[] = {
    {"short pulse", "a declared pulse of length 0.05 is not stepped over", short_pulse},
    {"many jumps", "y' = t mod 1 gives y(10) = 5", many_jumps},
    {"several roots in one step", "all three roots of a cubic are found", several_roots},
    {"tiny time scale", "an event is located at t = 1.06636e-13", tiny_time_scale},
    {"event function returns NaN", "a named failure, at once", event_is_nan},
    {0},
};
