#include "testset/hard/probe.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "stiffbench_method.h"

const sb_hard_case *sb_hard_case_at(int position) {
    static const sb_hard_case *const tables[] = {sb_hard_event_cases, sb_hard_failure_cases,
                                                 sb_hard_driver_cases, sb_hard_dae_cases, NULL};
    for (const sb_hard_case *const *table = tables; *table; table++) {
        for (const sb_hard_case *hard_case = *table; hard_case->name; hard_case++) {
            if (position-- == 0) {
                return hard_case;
            }
        }
    }
    return NULL;
}

sb_hard_result sb_hard_case_run(const sb_hard_case *hard_case, const char *solver,
                                const sb_method *method) {
    sb_probe probe = {
        .settings = {
            .solver = solver, .method = method, .rtol = 1e-6, .atol = 1e-9, .max_steps = 1000000}};
    hard_case->run(&probe);
    sb_free(probe.run);
    sb_case_close(probe.opened);
    return probe.result;
}

static bool all_is_well(const sb_probe *probe) { return probe->result.verdict == SB_HARD_PASSED; }

bool sb_probe_require(sb_probe *probe, bool condition, sb_hard_verdict otherwise,
                      const char *format, ...) {
    if (!condition && all_is_well(probe)) {
        probe->result.verdict = otherwise;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(probe->result.note, sizeof probe->result.note, format, arguments);
        va_end(arguments);
    }
    return all_is_well(probe);
}

static bool note_progress(sb_probe *probe, sb_status status) {
    probe->status = status;
    probe->stats = *sb_statistics(probe->run);
    probe->t = sb_time(probe->run);
    snprintf(probe->error.message, sizeof probe->error.message, "%s", sb_message(probe->run));
    return status == SB_OK;
}

bool sb_probe_start(sb_probe *probe, const sb_problem *problem, double t0, const double *y0,
                    double t1) {
    if (!all_is_well(probe)) {
        return false;
    }
    sb_free(probe->run);
    probe->stats = (sb_stats){0};
    probe->t = t0;
    memset(probe->y, 0, sizeof probe->y);
    probe->status = sb_create(problem, &probe->settings, &probe->run, &probe->error);
    if (probe->status == SB_OK && note_progress(probe, sb_start(probe->run, t0, y0, NULL, t1))) {
        memcpy(probe->y, sb_state(probe->run), problem->n * sizeof *probe->y);
    }
    sb_probe_require(probe, probe->status != SB_UNSUPPORTED, SB_HARD_DECLINED, "%s",
                     probe->error.message);
    return probe->status == SB_OK;
}

bool sb_probe_start_named(sb_probe *probe, const char *name) {
    probe->status = sb_case_open_text(name, NULL, &probe->opened, &probe->error);
    const sb_case *c = probe->opened;
    return sb_probe_succeeded(probe) && sb_probe_start(probe, &c->problem, c->t0, c->y0, c->t1);
}

bool sb_probe_advance(sb_probe *probe, double t) {
    return all_is_well(probe) && probe->status == SB_OK &&
           note_progress(probe, sb_advance(probe->run, t, probe->y));
}

bool sb_probe_solve(sb_probe *probe, const sb_problem *problem, double t0, const double *y0,
                    double t1) {
    return sb_probe_start(probe, problem, t0, y0, t1) && sb_probe_advance(probe, t1);
}

bool sb_probe_succeeded(sb_probe *probe) {
    return sb_probe_require(probe, probe->status == SB_OK, SB_HARD_FAILED, "%s: %s",
                            sb_status_name(probe->status), probe->error.message);
}

bool sb_probe_failed_by_name(sb_probe *probe) {
    sb_probe_require(probe, probe->status != SB_OK && probe->status != SB_EVENT, SB_HARD_WRONG,
                     "a success, with y = %g at t = %g", probe->y[0], probe->t);
    sb_probe_require(probe, probe->status != SB_TOO_MANY_STEPS, SB_HARD_FAILED,
                     "only the step limit ended it: %s", probe->error.message);
    sb_probe_require(probe, probe->error.message[0], SB_HARD_FAILED, "%s without a message",
                     sb_status_name(probe->status));
    return sb_probe_require(probe, sb_all_finite(sizeof probe->y / sizeof *probe->y, probe->y),
                            SB_HARD_FAILED, "the last state is not finite");
}

/* Local error control promises one tolerance for each step, which is fair to any order: a low one
 * takes more steps. Ten more cover the start, and no number of steps excuses an error of 1 %. */
double sb_probe_allowance(const sb_probe *probe, double size) {
    double tolerance = probe->settings.atol + probe->settings.rtol * fabs(size);
    return fmin((10.0 + probe->stats.accepted) * tolerance, 0.01 * fabs(size) + 10 * tolerance);
}

bool sb_probe_within(sb_probe *probe, const char *what, double value, double exact,
                     double distance) {
    double error = fabs(value - exact);
    return sb_probe_require(probe, error <= distance,
                            error <= 10 * distance ? SB_HARD_FAILED : SB_HARD_WRONG,
                            "%s is %.12g and not %.12g +- %.2g, after %ld steps", what, value,
                            exact, distance, probe->stats.accepted);
}

bool sb_probe_gives(sb_probe *probe, int i, double exact) {
    return sb_probe_succeeded(probe) &&
           sb_probe_within(probe, "y", probe->y[i], exact, sb_probe_allowance(probe, exact));
}

int sb_probe_exponential(double t, const double *y, double *f, void *user) {
    (void)t;
    f[0] = *(const double *)user * y[0];
    return 0;
}
