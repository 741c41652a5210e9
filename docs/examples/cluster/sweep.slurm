#!/usr/bin/env bash
#SBATCH --job-name=mirrorlab-sweep
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --time=1:00:00
#
# A sweep as a Slurm array, one shard to a task, and then one job that collects them. Never tried under Slurm itself.
#
#   job=$(sbatch --parsable sweep.slurm sweep.toml parts)
#   sbatch --dependency="afterok:$job" --array=1 sweep.slurm sweep.toml parts central.db
set -euo pipefail
sweep=${1:?Usage: sweep.slurm SWEEP.toml PARTS_FOLDER [CENTRAL.db]}
parts=${2:?name a folder for the shards}
# Not SLURM_ARRAY_TASK_COUNT, so that --array=3 can repeat one shard. Keep it equal to the range above.
shards=8

# SQLite needs a local disk, so the work is done on the node's, and only whole files go to the shared one.
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
# publish LOCAL.db SHARED.db
publish() { cp "$1" "$2.partial" && mv "$2.partial" "$2"; }

if (($# == 2)); then
  mkdir -p "$parts"
  mirrorlab sweep "$sweep" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --db "$scratch/part.db"
  publish "$scratch/part.db" "$parts/$SLURM_ARRAY_TASK_ID.db"
else
  [[ ! -e $3 ]] || { echo "$3 exists; name a new file" >&2 && exit 1; }
  for shard in $(seq $shards); do
    cp "$parts/$shard.db" "$scratch/"
    mirrorlab collect --into "$scratch/central.db" --from "$scratch/$shard.db"
    rm "$scratch/$shard.db"*
  done
  publish "$scratch/central.db" "$3"
fi
