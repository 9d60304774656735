"""Tries the paper's closing advice on the gallery's day in a terminal, and prints the table of docs/air.md.

python3 scripts/advice.py target/release/throng
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

DAY = Path(__file__).parent.parent / "scenarios/gallery/terminal_day.ron"
SEEDS = range(3)
# The morning has the flights before this time.
UNTIL = "12:00"

DOORS = "Rect(from: (-18, -48), to: (-12, -45))"
SEPARATE = [f"schedule.departing.entrances=[(shape: {DOORS})]"]
SHARED = [*SEPARATE, "exits.street.shape=Rect(from: (-18, -49), to: (-12, -48))"]
KIOSKS = [
    f"Add(Wall(shape: Rect(from: ({x}, -2.5), to: ({x + 6}, 2.5))))"
    for x in [*range(-109, -20, 21), *range(26, 120, 21)]
]
LAYOUTS = {
    "Separate entrances, clear piers": SEPARATE,
    "One entrance for both ways": SHARED,
    "Ten kiosks in the piers": [*SEPARATE, f"events=[(at: 0, change: Together([{', '.join(KIOSKS)}]))]"],
}


def morning() -> str:
    """The day with its air, the morning's flights, and a spreader on each of them."""
    kept = []
    for line in DAY.read_text().splitlines():
        flight = re.search(r'(departs|arrives): "(\d\d:\d\d)"', line)
        if flight is None or flight[2] < UNTIL:
            kept.append(line.replace(", seats:", ", spreaders: 1, seats:") if flight else line)
    return "\n".join(kept).replace("cell_size: 0.5,", "cell_size: 0.5, air: (height: 4),")


def figures(program: str, plan: Path, settings: list[str]) -> list[float]:
    command = [program, "run", str(plan), "--json", "--threads=1", *(f"--set={setting}" for setting in settings)]
    summary = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    air = summary["air"]
    return [air["mean_dose"], air["close_dose"], summary["close_person_seconds"], summary["mean_exposure"]]


def main(program: str) -> None:
    print("| Layout | Dose | Close dose | Time within 2 m | Exposure q |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "morning.ron"
        plan.write_text(morning())
        first: list[float] = []
        for name, settings in LAYOUTS.items():
            columns = list(zip(*(figures(program, plan, [*settings, f"seed={seed}"]) for seed in SEEDS), strict=True))
            first = first or [statistics.mean(column) for column in columns]
            shares = ([100 * value / usual for value in column] for column, usual in zip(columns, first, strict=True))
            cells = (f"{statistics.mean(own):.0f} ({min(own):.0f} to {max(own):.0f})" for own in shares)
            print(f"| {name} | {' | '.join(cells)} |", flush=True)
        print("100 is", ", ".join(f"{value:.3g}" for value in first))


if __name__ == "__main__":
    main(sys.argv[1])
