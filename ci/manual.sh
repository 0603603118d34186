#!/usr/bin/env bash
# Every `polyladder` command that the READMEs and the manual show, run as written in an empty folder.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/common.sh

cargo xtask setup gp parallel
pages=("$PWD"/{README.md,crates/*/README.md,docs/*.md})
enter_scratch_with_program
# GNU parallel's notice about citing it is no failure, but fills the log.
export PARALLEL=--will-cite

count=0
while IFS= read -r command; do
    echo "\$ $command"
    bash -o pipefail -c "$command" </dev/null >/dev/null
    count=$((count + 1))
done < <(awk '/^```/ { shell = ($0 == "```sh"); next } shell && /polyladder / && !/^cargo /' "${pages[@]}")
test "$count" -gt 0
echo "All $count commands ran."
