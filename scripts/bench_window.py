"""Measures the window under Xvfb: its start, a brush stroke, its look-ahead, its gallery, its frame rate and its idling.

Usage: python3 scripts/bench_window.py PATH_TO_THRONG
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from desktop import Window, display, window

MILLION_CELLS = """Plan(
    version: 1, cell_size: 0.25,
    layout: [Floor(shape: Rect(from: (0, 0), to: (250, 250)))],
    exits: [(name: "east", shape: Rect(from: (250, 100), to: (251, 150)))],
    groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (250, 250)), people: 50000)])],
)"""


def frame_rate(opened: Window, seconds: float) -> float:
    first = int(opened.state()["frame"])
    time.sleep(seconds)
    return (int(opened.state()["frame"]) - first) / seconds


def processor_share(opened: Window, seconds: float) -> float:
    def used() -> float:
        fields = Path(f"/proc/{opened.process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    before = used()
    time.sleep(seconds)
    return (used() - before) / seconds


def shows_the_plan(opened: Window) -> bool:
    """Whether the terminal's exit is green on the screen itself."""
    if not opened.state().get("views"):
        return False
    crop = "1x1+" + opened.pixel((0, 73)).replace(" ", "+")
    pixel = subprocess.check_output(["import", "-window", "root", "-crop", crop, "-depth", "8", "rgb:-"])
    return pixel[1] > pixel[0] + 50


def terminal(program: str) -> None:
    started = time.monotonic()
    with window(program) as opened:
        while not shows_the_plan(opened):
            time.sleep(0.02)
        print(f"First picture: {time.monotonic() - started:.2f} s")
        opened.focus()
        opened.keys("0 r")
        print(f"Terminal running: {frame_rate(opened, 4):.1f} frames a second")
        opened.send(f"mousemove {opened.pixel((-30, 46))} mousedown 1")
        delays = []
        for step in range(1, 10):
            opened.send(f"mousemove {opened.pixel((-30 + step % 2, 46 - 1.5 * step))} sleep 0.4")
            delays.append(1000 * float(opened.state()["edit_seconds"]))
        print(f"Brush to new routes: {statistics.median(delays):.0f} ms median, {max(delays):.0f} ms at worst")
        opened.send("mouseup 1 sleep 0.5 key space sleep 5")
        print(f"Paused and untouched: {100 * processor_share(opened, 5):.1f}% of a core")


def look_ahead(program: str) -> None:
    """From a restart to the answer, while the run plays, against the same run from a shell."""

    def alone() -> float:
        started = time.monotonic()
        subprocess.check_output([program, "run", "gallery/hobby_terminal.ron"])
        return time.monotonic() - started

    plain = statistics.median(alone() for _ in range(5))
    with window(program) as opened:
        opened.focus()
        opened.keys("0")
        delays = []
        for _ in range(5):
            opened.wait_for(lambda state: state["expected"][0])
            started = time.monotonic()
            opened.send("key r")
            opened.wait_for(lambda state: not state["expected"][0])
            opened.wait_for(lambda state: state["expected"][0])
            delays.append(time.monotonic() - started)
        delay = statistics.median(delays)
        print(f"Looking ahead: {delay:.2f} s, {delay / plain:.1f} times the {plain:.2f} s of `throng run`")
        started = time.monotonic()
        opened.keys("ctrl+g")
        print(f"Gallery with its pictures, at a first start: {time.monotonic() - started:.2f} s")


def panning(program: str) -> None:
    """Under software rendering the pixels themselves take most of a frame, so a pan is set against a mere hover."""
    with display("3840x2160"), window(program) as opened:
        opened.focus()
        opened.wait_for(lambda state: state["expected"][0])
        opened.send("search --class throng windowmove 0 0 windowsize 3840 2160 sleep 3 key space sleep 3")

        def frame_time() -> float:
            first, started = int(opened.state()["frame"]), time.monotonic()
            for step in range(600):
                opened.send(f"mousemove {1500 + 4 * abs(step % 200 - 100)} 900 sleep 0.02")
            return 1000 * (time.monotonic() - started) / (int(opened.state()["frame"]) - first)

        hover = frame_time()
        opened.send("mousedown 3")
        pan = frame_time()
        print(f"At 3840 × 2160: {hover:.0f} ms a frame while hovering, {pan:.0f} ms while panning ({pan / hover:.2f})")


def million_cells(program: str, plan: Path) -> None:
    plan.write_text(MILLION_CELLS)
    with window(program, str(plan)) as opened:
        opened.focus()
        # At the slowest speed the window redraws while the solver rests.
        opened.send("key" + " comma" * 16 + " sleep 2")
        resting = frame_rate(opened, 8)
        opened.send("key" + " period" * 16 + " sleep 2")
        before = float(opened.state()["panes"][0]["summary"]["time"])
        busy = frame_rate(opened, 8)
        pace = (float(opened.state()["panes"][0]["summary"]["time"]) - before) / 8
        print(f"A million cells: {resting:.1f} frames a second at rest, {busy:.1f} flat out ({busy / resting:.0%})")
        print(f"  The solver then ran at {pace:.2f} times real time")


def three_dimensions(program: str) -> None:
    """The same 3,000 people in one window, flat and then turned in the hand. The solver all but rests."""
    crowd = "[(shape: Rect(from: (1, 1), to: (36, 23)), people: 1500{})]"
    text = subprocess.check_output([program, "scenarios", "gallery/two_level_terminal.ron"], text=True)
    groups = [crowd.format(""), crowd.format(', storey: "departures"')]
    text = (
        text[: text.index("    groups: [")]
        + f'groups: [(name: "a", crowds: {groups[0]}), (name: "b", crowds: {groups[1]})])'
    )
    with tempfile.NamedTemporaryFile("w", suffix=".ron") as plan:
        plan.write(text)
        plan.flush()
        with window(program, plan.name) as opened:
            opened.focus()
            opened.send("key 9 key" + " comma" * 5)
            opened.wait_for(lambda state: state["expected"][0])

            def frame_time() -> float:
                first, started = int(opened.state()["frame"]), time.monotonic()
                for step in range(200):
                    opened.send(f"mousemove {700 + 2 * abs(step % 100 - 50)} 330 sleep 0.02")
                return 1000 * (time.monotonic() - started) / (int(opened.state()["frame"]) - first)

            flat = frame_time()
            opened.send("key ctrl+3 sleep 1 mousedown 3")
            solid = frame_time()
            print(f"3,000 people: {flat:.0f} ms a frame flat, {solid:.0f} ms while turning ({solid / flat:.2f})")


def main() -> None:
    with display(), tempfile.TemporaryDirectory() as folder:
        terminal(sys.argv[1])
        look_ahead(sys.argv[1])
        three_dimensions(sys.argv[1])
        million_cells(sys.argv[1], Path(folder, "large.ron"))
    panning(sys.argv[1])


if __name__ == "__main__":
    main()
