# shellcheck shell=bash
# What the scripts of this folder share. They source it from the top of the checkout.

# Moves to an empty folder, which is removed at the end.
enter_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch" || exit
}

# The same, with a release build of polyladder on the PATH. It is selected as xtask does it, so that
# both share one build.
enter_scratch_with_program() {
    cargo build --release --locked --package polyladder --package polyladder-py --bin polyladder
    PATH="$(cd "${CARGO_TARGET_DIR:-target}/release" && pwd):$PATH"
    enter_scratch
}
