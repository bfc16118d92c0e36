#!/bin/bash
# Spreads one `rayster render` over a Slurm job array. Submit it again to resume.
#
#   sbatch --array=0-31 render.sbatch scene.json --camera cameras.json -o 'rgb/{frame}.png'
#
# Every node must have rayster on its PATH and see the same files. Add what your cluster needs, such
# as --partition, --time and --gpus=1, before the script's name.

#SBATCH --job-name=rayster
#SBATCH --array=0-7
#SBATCH --cpus-per-task=2
#SBATCH --output=rayster-%A_%a.log
#SBATCH --requeue

set -eu

shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
shards=$SLURM_ARRAY_TASK_COUNT
if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != shards)); then
  echo "render.sbatch: --array must be one range with no gaps, as in 0-7" >&2
  exit 2
fi

# On a node with no GPU, keep Mesa's software driver to the task's own cores.
export LP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}

# With exec, the SIGTERM of a time limit or a preemption reaches rayster itself.
exec rayster render "$@" --shard "$shard/$shards" --skip-existing
