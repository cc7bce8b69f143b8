#!/bin/sh
# Runs an experiment as a Slurm array, one shard to a task, and then merges the shards:
#
#   array=$(sbatch --parsable --array=1-8 examples/slurm-array.sh experiment.yaml results)
#   sbatch --dependency="afterany:$array" --wrap "igusa merge results/shard-* --out results/all"
#
# Submitting the same array again resumes the shards that did not finish.
#SBATCH --job-name=igusa
#SBATCH --cpus-per-task=1
set -eu

exec igusa run "$1" \
    --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_MAX" \
    --out "$2/shard-$SLURM_ARRAY_TASK_ID" \
    --threads "${SLURM_CPUS_PER_TASK:-1}"
