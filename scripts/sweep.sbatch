#!/usr/bin/env bash
# Runs a sweep as a Slurm job array, one shard for each task:
#
#   sbatch --array=1-20 sweep.sbatch GRID FOLDER
#
# FOLDER must be on a file system that the nodes share. The last shard to finish writes sweep.json.
# Submit the same line again to finish whatever was killed. LACUNA names the command, if not `lacuna`.
#SBATCH --job-name=lacuna-sweep
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

if [[ $# -ne 2 || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo 'Usage: sbatch --array=1-N sweep.sbatch GRID FOLDER' >&2
  exit 1
fi
if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != SLURM_ARRAY_TASK_COUNT)); then
  echo 'The array must be one unbroken range, such as 1-20.' >&2
  exit 1
fi

shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec ${LACUNA:-lacuna} sweep "$1" --out "$2" --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --workers "${SLURM_CPUS_PER_TASK:-1}"
