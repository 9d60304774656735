#!/usr/bin/env bash
# Builds the program for this system, and packs it with throng.html and the manual: scripts/package.sh NAME
set -euo pipefail
cd "$(dirname "$0")/.."
built="${CARGO_TARGET_DIR:-target}/release"
folder="$(mktemp -d)/throng"
mkdir "$folder"
cp -r README.md LICENSE-* docs assets examples/slides.html throng.html "$folder"
cargo build --release --locked

case "$(uname -s)" in
    Darwin)
        contents="$folder/Throng.app/Contents"
        mkdir -p "$contents/MacOS" "$contents/Resources"
        cp "$built/throng" "$contents/MacOS"
        cp throng.html "$contents/Resources"
        sed "s/VERSION/$("$built/throng" --version | cut -d ' ' -f 2)/" assets/Info.plist > "$contents/Info.plist"
        sips --resampleHeightWidth 256 256 --setProperty format icns assets/throng.png --out "$contents/Resources/throng.icns"
        # Gatekeeper calls a bundle with no signature at all damaged, and offers no way to open it.
        codesign --force --sign - "$folder/Throng.app"
        ln -s Throng.app/Contents/MacOS/throng "$folder/throng"
        ;;
    Linux) cp "$built/throng" "$folder" ;;
    *)
        cp "$built/throng.exe" "$folder"
        cargo build --release --locked --features windowed
        cp "$built/throng.exe" "$folder/Throng window.exe"
        ;;
esac

"$folder/throng" run rooms/one_door.ron
# An upload of the folder itself would lose the permission to execute.
tar czf "throng-$1.tar.gz" -C "$folder/.." throng
