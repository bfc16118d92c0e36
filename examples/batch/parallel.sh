#!/bin/sh
# Spreads one `rayster render` over SHARDS processes with GNU parallel. Run it again to resume.
#
#   SHARDS=4 ./parallel.sh scene.json --camera cameras.json -o 'rgb/{frame}.png'
#
# For one GPU each, add --device {} to the arguments.
shards=${SHARDS:-2}
seq 0 $((shards - 1)) | parallel -q -j "$shards" rayster render "$@" --shard "{}/$shards" --skip-existing
