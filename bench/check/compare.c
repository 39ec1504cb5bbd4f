#include <math.h>
#include <stdio.h>
#include <string.h>

#include "bench/check/check.h"

/* A figure may move by fraction |figure| + per_step steps + slack. Rejections, new Jacobians and a
 * method's switch to Newton's iteration hang on thresholds, so their noise grows with the steps and
 * not with their own number. */
static const struct margin {
    double fraction, per_step, slack;
} margins[SB_CHECK_FIGURES] = {
    [SB_CHECK_FAILED] = {0},
    [SB_CHECK_STEPS] = {.fraction = 0.05, .slack = 3},
    [SB_CHECK_REJECTED] = {.fraction = 0.10, .per_step = 0.01, .slack = 5},
    [SB_CHECK_NEWTON_ITERS] = {.fraction = 0.05, .per_step = 0.02, .slack = 10},
    [SB_CHECK_RHS_EVALS] = {.fraction = 0.05, .slack = 10},
    [SB_CHECK_JAC_EVALS] = {.fraction = 0.08, .per_step = 0.002, .slack = 5},
    [SB_CHECK_FACTORIZATIONS] = {.fraction = 0.08, .per_step = 0.002, .slack = 5},
    [SB_CHECK_MESCD] = {.slack = 0.5},
};

/* Noise cancels over a solver's rows and a real change does not, so their mean has less room. */
#define MEAN_MARGIN 0.25
enum { MEAN_MIN_ROWS = 8 };

/* The change in units of the margin; positive is worse. */
static double movement(const double *before, const double *now, int figure) {
    if (isnan(before[figure])) {
        return isnan(now[figure]) ? 0 : -INFINITY;
    }
    if (isnan(now[figure])) {
        return INFINITY;
    }
    const struct margin *margin = &margins[figure];
    double steps = isnan(before[SB_CHECK_STEPS]) ? 0 : before[SB_CHECK_STEPS];
    double room = margin->fraction * before[figure] + margin->per_step * steps + margin->slack;
    double change = (figure == SB_CHECK_MESCD ? -1 : 1) * (now[figure] - before[figure]);
    return change == 0 ? 0 : change / room;
}

#define LINE "%-24s %-20s %-12s %-15s %9s %9s %8s  %s\n"

static void report(const sb_baseline_row *before, const double *now, int figure, bool worse,
                   sb_check_result *result, sb_text *table) {
    if (result->worse + result->better == 0) {
        sb_text_printf(table, LINE, "solver", "problem", "rtol", "figure", "baseline", "now",
                       "change", "verdict");
    }
    *(worse ? &result->worse : &result->better) += 1;

    double values[2] = {before->figures[figure], now[figure]};
    char texts[2][32] = {"none", "none"};
    int decimals = figure == SB_CHECK_MESCD ? 2 : 0;
    for (int i = 0; i < 2; i++) {
        if (!isnan(values[i])) {
            snprintf(texts[i], sizeof texts[i], "%.*f", decimals, values[i]);
        }
    }
    char change[32] = "";
    double difference = values[1] - values[0];
    if (figure != SB_CHECK_MESCD && figure != SB_CHECK_FAILED && values[0] > 0) {
        snprintf(change, sizeof change, "%+.1f%%", 100 * difference / values[0]);
    } else if (!isnan(difference)) {
        snprintf(change, sizeof change, "%+.*f", decimals, difference);
    }
    char problem[256];
    snprintf(problem, sizeof problem, "%s %s", before->problem, before->parameters);
    sb_text_printf(table, LINE, before->solver, problem, before->rtols,
                   sb_check_figure_names[figure], texts[0], texts[1], change,
                   worse ? "WORSE" : "better");
}

static void compare_mean(const sb_baseline *before, const sb_baseline *now, const char *solver,
                         int figure, sb_check_result *result, sb_text *table) {
    sb_baseline_row sum = {.solver = solver, .problem = "(all)", .parameters = "", .rtols = ""};
    double sum_now[SB_CHECK_FIGURES] = {0};
    double moved = 0;
    int rows = 0;
    for (size_t i = 0; i < before->count; i++) {
        const double *old = before->rows[i].figures;
        const double *new = now->rows[i].figures;
        if (strcmp(before->rows[i].solver, solver) == 0 && !isnan(old[figure] + new[figure])) {
            /* A row beyond its margin has been told of, and must not speak for the others. */
            moved += fmax(-1, fmin(1, movement(old, new, figure)));
            sum.figures[figure] += old[figure];
            sum_now[figure] += new[figure];
            rows++;
        }
    }
    if (rows >= MEAN_MIN_ROWS && fabs(moved) > MEAN_MARGIN * rows) {
        if (figure == SB_CHECK_MESCD) {
            sum.figures[figure] /= rows;
            sum_now[figure] /= rows;
        }
        report(&sum, sum_now, figure, moved > 0, result, table);
    }
}

static bool is_last_of_its_solver(const sb_baseline *baseline, size_t row) {
    sb_baseline rest = {.rows = baseline->rows + row + 1, .count = baseline->count - row - 1};
    return !sb_baseline_has(&rest, baseline->rows[row].solver, NULL);
}

sb_check_result sb_check_compare(const sb_baseline *before, const sb_baseline *now,
                                 sb_text *table) {
    sb_check_result result = {0};
    for (size_t i = 0; i < before->count; i++) {
        const sb_baseline_row *row = &before->rows[i];
        for (int figure = 0; figure < SB_CHECK_FIGURES; figure++) {
            double moved = movement(row->figures, now->rows[i].figures, figure);
            if (fabs(moved) > 1) {
                report(row, now->rows[i].figures, figure, moved > 0, &result, table);
            }
        }
        if (is_last_of_its_solver(before, i)) {
            for (int figure = SB_CHECK_STEPS; figure < SB_CHECK_FIGURES; figure++) {
                compare_mean(before, now, row->solver, figure, &result, table);
            }
        }
    }
    return result;
}
