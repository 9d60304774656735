#!/usr/bin/env bash
# Runs the tests of the solver, without the window, the importers and Python. Arguments go to the test programs.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo test --release --locked --no-default-features --no-fail-fast \
    --test solver --test individuals --test operations --test storeys --test stress --test contagion --test validation -- "$@"
