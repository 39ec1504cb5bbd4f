/* The numbering of a sweep's runs, and their division into parts. */
#ifndef SB_BENCH_SWEEP_PLAN_H
#define SB_BENCH_SWEEP_PLAN_H

#include "bench/sweep/sweep.h"

/* Opens every solver, and every problem at every value, so that a mistake shows before any run.
 * Prints the warnings of models. */
sb_status sb_plan_check(const sb_sweep *sweep, sb_error *error);
size_t sb_plan_total(const sb_sweep *sweep);
/* The request points into parameters. */
sb_run_request sb_plan_request(const sb_sweep *sweep, size_t number, sb_text *parameters);
/* Changes when a model's file does. */
uint64_t sb_plan_stamp(const sb_sweep *sweep);

typedef struct sb_division {
    size_t total, solver_count;
    int part_count;
} sb_division;

int sb_part_of_run(const sb_division *division, size_t number);

/* A set of run numbers. */
typedef struct sb_run_set {
    unsigned char *bits; /* to be freed; NULL without memory */
} sb_run_set;

sb_run_set sb_run_set_create(size_t total);
void sb_run_set_add(sb_run_set set, size_t number);
bool sb_run_set_has(sb_run_set set, size_t number);

#endif
