#!/usr/bin/env bash
# Formatters, linters and type checkers, for Rust, Python and the shell.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo fmt --all --check
cargo check --workspace --locked
cargo clippy --package polyladder --no-default-features --locked -- --deny warnings
cargo clippy --package polylog-mp --bench doubles --features peer --locked -- --deny warnings
cargo clippy --workspace --all-targets --locked -- --deny warnings
RUSTDOCFLAGS="--deny warnings" cargo doc --workspace --no-deps --locked

tools=target/lint
cargo xtask setup python3
# Debian ships the venv module apart from Python itself.
python3 -m venv "$tools" || { apt-get update && apt-get install -y python3-venv && python3 -m venv "$tools"; }
"$tools/bin/pip" install --quiet --disable-pip-version-check -r ci/requirements.txt
"$tools/bin/ruff" format --no-cache --check xtask/peers crates/polyladder-py
"$tools/bin/ruff" check --no-cache xtask/peers crates/polyladder-py
"$tools/bin/mypy" --strict --ignore-missing-imports --cache-dir "$tools/mypy" xtask/peers
"$tools/bin/mypy" --strict --cache-dir "$tools/mypy" crates/polyladder-py/python
"$tools/bin/shellcheck" .ci/run ci/*.sh
