#!/usr/bin/env bash
# Everything that CI checks. It installs what it needs, so it works on a new machine.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/common.sh

step() {
    echo "==== $((SECONDS / 60)) min: $*"
    "$@"
}

step cargo xtask setup
step cargo xtask setup gp pdflatex parallel python3
step install_arm_tools

# Much of each build runs on one core. So the builds that share nothing with the main ones go on
# beside them, and take only what is idle. Their log comes at the end.
beside() {
    renice -n 19 -p "$BASHPID" >/dev/null
    step bash ci/arm.sh build
    step bash ci/lint.sh
    step bash ci/install.sh
}
mkdir -p target
beside >target/beside.log 2>&1 &
other=$!
trap 'kill "$other" 2>/dev/null || true' EXIT

step cargo xtask test
numerical=(--lib --test={balls,digits,family,zeta,l_values,suite,climb,identities,check})
step env POLYLADDER_SIMD=portable cargo xtask test "${numerical[@]}" -- --quiet
step cargo xtask reproduce-lehmer17 | cargo xtask shown README.md 'cargo xtask reproduce-lehmer17'
step cargo xtask reproduce-paper
step cargo xtask atlas --check
step cargo xtask equations --check
step bash ci/other-tools.sh
step bash ci/manual.sh
step bash ci/python.sh
step bash ci/dist.sh

status=0
wait "$other" || status=$?
cat target/beside.log
test "$status" = 0
step bash ci/arm.sh
echo "All checks passed, in $((SECONDS / 60)) min."
