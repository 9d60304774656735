#!/usr/bin/env bash
# Builds throng.html, in the folder that is given or else in this one, and installs the toolchain for it.
# `scripts/web.sh --clippy` lints the same code instead. CARGO_TARGET_DIR is honoured.
set -euo pipefail
folder="$(realpath -m -- "${1:-.}")"
cd "$(dirname "$0")/.."
target="$(realpath -m "${CARGO_TARGET_DIR:-target}")"
triple=wasm32-unknown-unknown

toolchain="$target/web-toolchain"
path="$toolchain/bin:$PATH"
if [ ! -d "$toolchain/lib/rustlib/$triple" ]; then
    if [ -d "$(rustc --print sysroot)/lib/rustlib/$triple" ] || rustup target add "$triple"; then
        path="$PATH"
    elif command -v micromamba > /dev/null; then
        micromamba create --yes --quiet --prefix "$toolchain" --channel conda-forge rust=1.96.0 "rust-std-$triple=1.96.0"
    else
        echo "The target $triple is missing. Install rustup or micromamba, and run this again." >&2
        exit 1
    fi
fi

for_the_web() {
    PATH="$path" CARGO_TARGET_DIR="$target/web" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="\
        -C target-feature=+simd128 -C link-arg=-zstack-size=8388608" \
        cargo "$1" --locked --release --target "$triple" --no-default-features --features web "${@:2}"
}

if [ "${1:-}" = --clippy ]; then
    for_the_web clippy -- -D warnings
else
    for_the_web build
    CARGO_TARGET_DIR="$target/pack" cargo run --locked --quiet --package throng-pack -- \
        "$target/web/$triple/release/throng.wasm" "$folder/throng.html"
fi
