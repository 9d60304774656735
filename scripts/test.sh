#!/usr/bin/env bash
# Installs what the tests need, and runs them all. It is written for Debian and Ubuntu, and asks for sudo only if a
# package is missing. CARGO_TARGET_DIR is honoured.
set -euo pipefail
cd "$(dirname "$0")/.."
CARGO_TARGET_DIR="$(realpath -m "${CARGO_TARGET_DIR:-target}")"
export CARGO_TARGET_DIR

packages=(
    ffmpeg parallel poppler-utils git python3-numpy python3-venv python3-xlib
    xvfb xauth xdotool imagemagick mesa-vulkan-drivers libvulkan1
    libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libx11-xcb1
)
command -v chromium > /dev/null || command -v google-chrome > /dev/null || packages+=(chromium)
missing=()
for package in "${packages[@]}"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null)" = installed ] || missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
    apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q)
    [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
fi

cargo test --release --locked --no-fail-fast

tools="$CARGO_TARGET_DIR/python"
python3 -m venv "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check --requirement python/tests/requirements.txt \
    --requirement web/tests/requirements.txt
wheels="$(mktemp -d)"
trap 'rm -r "$wheels"' EXIT
"$tools/bin/maturin" build --release --locked --manifest-path python/Cargo.toml --out "$wheels"
"$tools/bin/pip" install --quiet --disable-pip-version-check --force-reinstall --no-deps "$wheels"/*.whl
THRONG_PROGRAM="$CARGO_TARGET_DIR/release/throng" THRONG_WHEELS="$wheels" \
    "$tools/bin/pytest" -p no:cacheprovider --quiet python/tests

scripts/web.sh "$wheels"
THRONG_PROGRAM="$CARGO_TARGET_DIR/release/throng" THRONG_PAGE="$wheels/throng.html" \
    "$tools/bin/pytest" -p no:cacheprovider --quiet web/tests
