#!/usr/bin/env bash
# Every `polyladder` command that the READMEs and the manual show, run as written in a folder with only the fixtures.
# Where the README or the tutorial shows the output, it is compared.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/common.sh

cargo xtask setup gp parallel
pages=("$PWD"/{README.md,crates/*/README.md,docs/*.md})
enter_scratch_with_program
# GNU parallel's notice about citing it is no failure, but fills the log.
export PARALLEL=--will-cite
cp -r "$checkout/fixtures" .

# commands PAGE...
commands() {
    awk '/^```/ { shell = ($0 == "```sh"); next } shell && /polyladder / && !/^cargo /' "$@"
}

# is_shown PAGE COMMAND: the page shows the command's real output.
is_shown() {
    bash -o pipefail -c "$2" </dev/null 2>&1 | (cd "$checkout" && cargo xtask shown "$1" "$2") | tail -n 1
}

count=0
while IFS= read -r command; do
    echo "\$ $command"
    bash -o pipefail -c "$command" </dev/null >/dev/null
    count=$((count + 1))
done < <(commands "${pages[@]}")
test "$count" -gt 0
echo "All $count commands ran."

is_shown README.md "$(grep '^polyladder identify' "$checkout/README.md")"
grep '^polyladder prove [^#]*$' "$checkout/README.md" | while IFS= read -r command; do
    is_shown README.md "$command"
done
commands "$checkout/docs/tutorial.md" | grep . | while IFS= read -r command; do
    is_shown docs/tutorial.md "$command"
done
