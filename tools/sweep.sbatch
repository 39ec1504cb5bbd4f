#!/bin/sh
# A sweep as a Slurm job array. Each task takes its share of the runs and writes its own part:
#
#   job=$(sbatch --parsable --array=0-15 sweep.sbatch hires rober \
#         --solvers auto,cvode --rtol 1e-2:1e-12:4 --out results)
#   sbatch --dependency=afterany:$job --wrap 'stiffbench report results'
#
# The folder must be on a file system that all nodes share. To finish after a time limit or a lost
# node, submit the same line again: runs that are done are not repeated. STIFFBENCH names the
# program, if it is not in PATH. For timings that will be published, add --exclusive.
#
#SBATCH --job-name=stiffbench
#SBATCH --array=0-3
#SBATCH --ntasks=1
#SBATCH --time=01:00:00
#SBATCH --output=stiffbench-%A_%a.log

exec "${STIFFBENCH:-stiffbench}" sweep --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
