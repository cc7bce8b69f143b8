#!/bin/sh
# Runs an experiment as a Slurm array, one shard to a task, and then merges the shards:
#
#   array=$(sbatch --parsable --array=1-8 examples/slurm-array.sh experiment.yaml results 8)
#   sbatch --dependency="afterany:$array" --wrap "igusa merge results/shard-* --out results/all"
#
# To resume the shards that did not finish, submit the array again, or only those tasks (--array=3,5).
# The last argument is the number of shards. Slurm cannot tell it, since it knows only the tasks submitted.
#SBATCH --job-name=igusa
#SBATCH --cpus-per-task=1
set -eu

if [ $# -ne 3 ]; then
    echo "usage: sbatch --array=1-SHARDS slurm-array.sh EXPERIMENT FOLDER SHARDS" >&2
    exit 2
fi

exec igusa run "$1" \
    --shard "$SLURM_ARRAY_TASK_ID/$3" \
    --out "$2/shard-$SLURM_ARRAY_TASK_ID" \
    --threads "${SLURM_CPUS_PER_TASK:-1}"
