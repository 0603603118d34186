#!/usr/bin/env bash
# Each way of building polyladder from its source, tried outside the checkout. It tests the last commit.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/common.sh

sdist=$(cargo xtask sdist | tail -n 1)

enter_scratch
# The builds below share a folder with each other, but take nothing from the checkout's.
export CARGO_TARGET_DIR=$PWD/target
# They test what is shipped, and not its speed. So nothing is optimised, which saves minutes.
export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0

# The folder must be new. Cargo unpacks each package into its home under the folder's path and
# the version, and would build the crates against what an earlier run left there.
(cd "$checkout" && cargo package --workspace --exclude xtask --exclude polyladder-py --locked)
for package in target/package/*.crate; do
    tar -xOzf "$package" --wildcards '*/LICENSE' | cmp - "$checkout/LICENSE"
done

climbs() {
    "$1" climb lehmer | tee climb.txt | tail -n 1
    grep -q '^Result: 1 ladder of order 17' climb.txt
}

cargo install --debug --locked --git "file://$checkout" --root installed polyladder
climbs installed/bin/polyladder

cargo install --debug --locked --path "$checkout/crates/polyladder" --root from-path
climbs from-path/bin/polyladder

export MATURIN_PEP517_ARGS='--profile dev'
environment from-git "git+file://$checkout#subdirectory=crates/polyladder-py"
climbs from-git/bin/polyladder

tar -tzf "$sdist" | grep -cE '^[^/]*/(LICENSE|NOTICES)$' | grep -x 2
environment from-sdist "$sdist"
climbs from-sdist/bin/polyladder

# Each library alone, as the only dependency of a project that runs its example.
for folder in "$checkout"/crates/*/examples; do
    library=$(basename "${folder%/examples}")
    [[ $library != polyladder* ]] || continue
    project=uses-$library
    cargo new --quiet --vcs none "$project"
    echo "$library = { git = \"file://$checkout\" }" >>"$project/Cargo.toml"
    cp "$checkout/Cargo.lock" "$project"
    examples=("$folder"/*.rs)
    cp "${examples[0]}" "$project/src/main.rs"
    case $library in
    polylog-mp) arguments=(1/3 2 40) ;;
    verify) arguments=("$checkout/fixtures/ladders/golden9.json") ;;
    *) arguments=() ;;
    esac
    cargo run --quiet --manifest-path "$project/Cargo.toml" -- "${arguments[@]}" | tail -n 2
done
