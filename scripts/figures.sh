#!/usr/bin/env bash
# Remakes the kinds of figure in Kim and Quaini's paper from the built-in scenarios.
#
#     scripts/figures.sh [FOLDER]
#
# FOLDER defaults to figures. THRONG names the program; without it, the program is built without its window.
set -euo pipefail

out=${1:-figures}
mkdir -p "$out"

throng() {
    if [[ -n ${THRONG:-} ]]; then
        command "$THRONG" "$@"
    else
        cargo run --quiet --release --no-default-features --manifest-path "$(dirname "$0")/../Cargo.toml" -- "$@"
    fi
}

# picture CASE FILE WIDTH FLAGS…
picture() {
    throng render "paper/$1.ron" --out "$out/$2" --size "$3" --font-size 8 "${@:4}"
}

# Speed against density for three values of α, read off an even crowd on 100 m².
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
throng sweep rooms/one_door.ron --out "$work" --set duration=0 \
    --set 'groups.0.crowds=[(shape: Rect(from: (0, 0), to: (10, 10)), people: 1, heading: 0)]' \
    --set 'areas=[(name: "middle", shape: Rect(from: (3, 3), to: (7, 7)))]' \
    --vary groups.0.crowds.0.people=10:540:54 --vary 'model.quality=[0.4, 0.7, 1]' \
    --plot areas.middle.mean_speed >/dev/null
cp "$work/sweep.svg" "$out/speed_law.svg"

# The terminal at six of the paper's steps of 5.7 s, and the people inside over time.
for test in 1a 1b 1c 2a 2c; do
    picture "hobby_$test" "hobby_$test.pdf" 170mm --at 0,11.4,22.8,45.6,68.4,91.2 --columns 2 \
        --range 0:1.5 --linear --colors viridis --axes --no-names --title "Test $test"
done
others=()
for test in 1b 1c 2a 2c; do
    others+=(--with "paper/hobby_$test.ron")
done
picture hobby_1a people_inside.pdf 120x75mm --plot "${others[@]}"
picture hobby_1a people_inside.svg 120x75mm "${others[@]}"
throng render paper/hobby_1a.ron --out "$out/people_inside.csv" "${others[@]}"

# The kernel, which a wide picture of a corridor shows beside h.
for radius in 1 1.5 2; do
    picture ic1_standing_50 "kernel_$radius.pdf" 210x70mm --set "contagion.radius=$radius"
done

# h over x and q. The first panels of the last two are the paper's picture of those starts.
for case in ic1_standing_100 ic1_standing_50 ic2_standing_50; do
    picture "$case" "$case.pdf" 170x55mm --at 0,0.01,0.04 --columns 3
done
for case in ic1_walking ic2_walking ic1bis_walking ic2bis_walking; do
    picture "$case" "$case.pdf" 170x55mm --at 0,0.04,2 --columns 3
done
