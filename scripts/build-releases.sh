#!/usr/bin/env bash
# Builds the released commits that the benchmarks compare with, or those that are named.
set -euo pipefail
cd "$(dirname "$0")/.."

for commit in ${*:-fe8c27e 5f511cd}; do
  folder="${TRIPREC_RELEASED:-target/released}/$commit"
  rm -rf "$folder"
  mkdir -p "$folder"
  git archive "$commit" | tar -x -C "$folder"
  (cd "$folder" && npm ci)
done
