/* Which share of a sweep is this process's. */
#ifndef SB_TOOLS_SHARE_H
#define SB_TOOLS_SHARE_H

#include "stiffbench.h"

typedef struct sb_share {
    int part, count;
} sb_share;

/* From flag ("K/N") if it is not NULL, else from what mpirun, srun or a Slurm job array have put in
 * the environment. Without any of these it is part 0 of 1. */
sb_status sb_find_share(const char *flag, sb_share *share, sb_error *error);

#endif
