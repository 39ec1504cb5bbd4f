/* Measuring the rows of a baseline anew, and telling what moved. */
#ifndef SB_CHECK_CHECK_H
#define SB_CHECK_CHECK_H

#include "bench/check/baseline.h"

/* Adds to `now` each row of `before`, measured anew if its solver is among these (none: all), and
 * otherwise as it is. source names the file, for messages. */
sb_status sb_check_measure(const sb_baseline *before, const char *source, const sb_strings *solvers,
                           sb_baseline *now, sb_error *error);

/* Adds measured rows for the solver on each of the problems that it has none for. Without problems,
 * a solver with no rows at all gets the standard ones. A row is left out if the solver does not
 * finish all its runs in a modest number of steps. */
sb_status sb_check_extend(sb_baseline *baseline, const char *solver, const sb_strings *problems,
                          sb_error *error);

typedef struct sb_check_result {
    size_t worse, better; /* figures that moved beyond their margin */
} sb_check_result;

/* Row i of now is row i of before, measured anew. Appends a table of what moved, if anything did.
 */
sb_check_result sb_check_compare(const sb_baseline *before, const sb_baseline *now, sb_text *table);

#endif
