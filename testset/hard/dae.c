/* Hard cases with a mass matrix. The unknowns are y and z. */
#include <math.h>
#include <string.h>

#include "testset/hard/probe.h"

static const double semi_explicit[] = {1, 0, 0, 0};

static sb_problem pair(sb_rhs_fn rhs, const double *mass) {
    static const char *const names[] = {"y", "z"};
    return (sb_problem){.n = 2, .rhs = rhs, .mass = mass, .names = names};
}

/* Both unknowns equal the solution, whose largest value is size, at many times between steps. */
static void follow(sb_probe *probe, const sb_problem *problem, double (*solution)(double),
                   double t1, double size) {
    enum { POINTS = 97 };
    sb_probe_start(probe, problem, 0, (double[]){0, 0}, t1);
    for (int k = 1; k <= POINTS; k++) {
        double t = t1 * ((double)k / POINTS);
        sb_probe_advance(probe, t);
        sb_probe_succeeded(probe);
        sb_probe_within(probe, "y", probe->y[0], solution(t), sb_probe_allowance(probe, size));
        sb_probe_within(probe, "z", probe->y[1], solution(t), sb_probe_allowance(probe, size));
    }
}

static double cube(double t) { return t * t * t; }

static int cube_rhs(double t, const double *y, double *f, void *user) {
    (void)user;
    f[0] = 3 * t * t;
    f[1] = y[0] - y[1];
    return 0;
}

static void algebraic_dense_output(sb_probe *probe) {
    sb_problem problem = pair(cube_rhs, semi_explicit);
    follow(probe, &problem, cube, 1, 1);
}

static double hump(double t) { return 10 * t * (t - 1) * (t - 1); }

static int hump_rhs(double t, const double *y, double *f, void *user) {
    (void)user;
    f[0] = 20 * (t - 1) * (3 * t - 1);
    f[1] = y[0] - y[1];
    return 0;
}

static void non_diagonal_mass(sb_probe *probe) {
    static const double mass[] = {1, 0, 1, 0};
    sb_problem problem = pair(hump_rhs, mass);
    follow(probe, &problem, hump, 1.5, hump(1.5));
}

/* A method has its full order on 2 y' = -y if it is as accurate there as on y' = -y / 2. */
static void mass_is_not_identity(sb_probe *probe) {
    static const double two = 2;
    for (int steps = 8; steps <= 128; steps *= 4) {
        double errors[2];
        for (int with_mass = 0; with_mass < 2; with_mass++) {
            double rate = with_mass ? -1 : -0.5;
            sb_problem problem = {.n = 1,
                                  .rhs = sb_probe_exponential,
                                  .mass = with_mass ? &two : NULL,
                                  .user = &rate};
            probe->settings.fixed_step = 1.0 / steps;
            sb_probe_solve(probe, &problem, 0, (double[]){1}, 1);
            sb_probe_succeeded(probe);
            errors[with_mass] = fabs(probe->y[0] - exp(-0.5));
        }
        sb_probe_require(probe, errors[1] <= 2 * errors[0] + 1e-13 && errors[1] < 0.2 / steps,
                         SB_HARD_WRONG, "in %d steps the error is %.2g, against %.2g without M",
                         steps, errors[1], errors[0]);
    }
}

static int cosine_rhs(double t, const double *y, double *f, void *user) {
    (void)user;
    f[0] = y[1];
    f[1] = y[1] - cos(t);
    return 0;
}

static void inconsistent_start(sb_probe *probe) {
    sb_problem problem = pair(cosine_rhs, semi_explicit);
    sb_probe_start(probe, &problem, 0, (double[]){0, 5}, 1);
    sb_probe_gives(probe, 0, 0);
    sb_probe_gives(probe, 1, 1);
    sb_probe_require(probe, probe->stats.repaired_starts == 1, SB_HARD_FAILED,
                     "the caller is not told of the repair");
    sb_probe_advance(probe, 1);
    sb_probe_gives(probe, 0, sin(1));
    sb_probe_gives(probe, 1, cos(1));
}

static int unsolvable_rhs(double t, const double *y, double *f, void *user) {
    (void)t, (void)user;
    f[0] = y[1];
    f[1] = exp(y[0]) + exp(y[1]);
    return 0;
}

static void impossible_start(sb_probe *probe) {
    sb_problem problem = pair(unsolvable_rhs, semi_explicit);
    sb_probe_solve(probe, &problem, 0, (double[]){0, 0}, 1);
    sb_probe_failed_by_name(probe);
    sb_probe_require(probe, probe->t == 0 && strstr(probe->error.message, "equation 2"),
                     SB_HARD_FAILED, "the refusal does not name the equation: %s",
                     probe->error.message);
}

enum { FLIPS = 9 };
static const double flips[FLIPS] = {0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1, 2.4, 2.7};

static int flipping_rhs(double t, const double *y, double *f, void *user) {
    (void)user;
    double sign = 1;
    for (int k = 0; k < FLIPS && flips[k] < t; k++) {
        sign = -sign;
    }
    f[0] = y[1];
    f[1] = y[1] - sign * sin(t);
    return 0;
}

static void jump_in_a_constraint(sb_probe *probe) {
    sb_problem problem = pair(flipping_rhs, semi_explicit);
    problem.discontinuities = flips;
    problem.discontinuity_count = FLIPS;
    sb_probe_start(probe, &problem, 0, (double[]){0, 0}, 3);
    double sign = 1, y = 0;
    for (int k = 0; k < FLIPS; k++) {
        y += sign * (cos(k ? flips[k - 1] : 0) - cos(flips[k]));
        sign = -sign;
        for (int late = 0; late < 2; late++) {
            double t = flips[k] + (late ? 0.29 : 1e-9);
            sb_probe_advance(probe, t);
            sb_probe_gives(probe, 1, sign * sin(t));
            sb_probe_within(probe, "y", probe->y[0], y + sign * (cos(flips[k]) - cos(t)),
                            sb_probe_allowance(probe, 0.3));
        }
    }
}

static void index_too_high(sb_probe *probe) {
    double exact[5];
    if (sb_probe_start_named(probe, "pendulum3") && sb_probe_advance(probe, 10) &&
        probe->opened->exact(probe->opened, 10, exact)) {
        /* At index 3 a tolerance does not bound the error of a step, so two digits must do. */
        sb_probe_within(probe, "p", probe->y[0], exact[0], 0.01);
        sb_probe_within(probe, "q", probe->y[1], exact[1], 0.01);
    } else if (sb_probe_failed_by_name(probe)) {
        sb_probe_require(probe, strstr(probe->error.message, "index"), SB_HARD_FAILED,
                         "the message does not name the index: %s", probe->error.message);
    }
}

const sb_hard_case sb_hard_dae_cases[] = {
    {"dense output of an algebraic unknown", "z = t^3 between steps too", algebraic_dense_output},
    {"non-diagonal singular M", "y' + z' = f, 0 = y - z is right everywhere", non_diagonal_mass},
    {"M is not I", "2 y' = -y keeps the method's order", mass_is_not_identity},
    {"inconsistent start", "z is repaired, and the caller is told", inconsistent_start},
    {"impossible start", "a refusal that names the equation", impossible_start},
    {"jump in a constraint", "z is solved anew at each jump", jump_in_a_constraint},
    {"index too high for the method", "pendulum3 is solved, or the message names the index",
     index_too_high},
    {0},
};
