# shellcheck shell=bash
# What the scripts of this folder share. They source it from the top of the checkout.

# shellcheck disable=SC2034 # The scripts read it.
checkout=$PWD

# Debian's Rust, which has a library for ARM, with a C compiler and an emulator.
install_arm_tools() {
    local packages=(rustc-web libstd-rust-web-dev:arm64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)
    if ! dpkg --status "${packages[@]}" >/dev/null 2>&1; then
        dpkg --add-architecture arm64
        apt-get update
        DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${packages[@]}"
    fi
}

# environment FOLDER PACKAGE...: a new Python environment.
environment() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet --disable-pip-version-check "${@:2}"
}

# Moves to an empty folder, which is removed at the end.
enter_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch" || exit
}

# The same, with a release build of polyladder on the PATH.
enter_scratch_with_program() {
    cargo build --release --locked --package polyladder --bin polyladder
    PATH="$(cd "${CARGO_TARGET_DIR:-target}/release" && pwd):$PATH"
    enter_scratch
}
