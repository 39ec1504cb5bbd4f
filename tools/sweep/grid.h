/* The lists of --set, --solvers and --vary, spelled out. */
#ifndef SB_TOOLS_GRID_H
#define SB_TOOLS_GRID_H

#include "bench/sweep/sweep.h"

enum { SB_MAX_AXES = 64 };

/* Start as {0}. */
typedef struct sb_grid {
    size_t count;
    sb_sweep_axis axes[SB_MAX_AXES];
    sb_strings names, values[SB_MAX_AXES]; /* what the axes point to */
} sb_grid;

/* Each text is NAME=V1,V2,... where a value may be a range, FROM:TO:COUNT or FROM:TO:COUNT:log.
 * flag is for messages. Free the grid in any case. */
sb_status sb_grid_read(sb_grid *grid, const sb_strings *texts, const char *flag, sb_error *error);
void sb_grid_free(sb_grid *grid);

/* Adds the spec of each solver of the list at every combination of those options that it has. */
sb_status sb_vary_solvers(const char *list, const sb_grid *options, sb_strings *specs,
                          sb_error *error);

#endif
