"""Measures the window under Xvfb: its start, a brush stroke, its frame rate and its idling.

Usage: python3 benches/window.py PATH_TO_THRONG
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

MILLION_CELLS = """Plan(
    version: 1, cell_size: 0.25,
    layout: [Floor(shape: Rect(from: (0, 0), to: (250, 250)))],
    exits: [(name: "east", shape: Rect(from: (250, 100), to: (251, 150)))],
    groups: [(name: "all", crowds: [(shape: Rect(from: (0, 0), to: (250, 250)), people: 50000)])],
)"""


class Window:
    def __init__(self, process: "subprocess.Popen[bytes]", trace: Path) -> None:
        self.process = process
        self.trace = trace

    def state(self) -> Any:
        return json.loads(self.trace.read_text()) if self.trace.exists() else {"panes": []}

    def send(self, arguments: str) -> None:
        subprocess.run(["xdotool", *arguments.split()], check=True)

    def pixel(self, x: float, y: float) -> str:
        view = self.state()["views"][0]
        return f"{view['origin'][0] + x * view['scale']:.0f} {view['origin'][1] - y * view['scale']:.0f}"

    def frame_rate(self, seconds: float) -> float:
        first = int(self.state()["frame"])
        time.sleep(seconds)
        return (int(self.state()["frame"]) - first) / seconds

    def processor_share(self, seconds: float) -> float:
        def used() -> float:
            fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
            return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

        before = used()
        time.sleep(seconds)
        return (used() - before) / seconds


@contextmanager
def window(program: str, home: Path, *arguments: str) -> Iterator[Window]:
    trace = home / "trace.json"
    trace.unlink(missing_ok=True)
    folders = dict.fromkeys(["XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"], str(home))
    variables = {**os.environ, **folders, "XDG_DATA_HOME": tempfile.mkdtemp(dir=home), "THRONG_TRACE": str(trace)}
    process = subprocess.Popen([program, *arguments], env=variables)
    try:
        yield Window(process, trace)
    finally:
        process.kill()
        process.wait()


def shows_the_plan(opened: Window) -> bool:
    """Whether the terminal's exit is green on the screen itself."""
    if not opened.state().get("views"):
        return False
    crop = "1x1+" + opened.pixel(0, 73).replace(" ", "+")
    pixel = subprocess.check_output(["import", "-window", "root", "-crop", crop, "-depth", "8", "rgb:-"])
    return pixel[1] > pixel[0] + 50


def terminal(program: str, home: Path) -> None:
    started = time.monotonic()
    with window(program, home) as opened:
        while not shows_the_plan(opened):
            time.sleep(0.02)
        print(f"First picture: {time.monotonic() - started:.2f} s")
        opened.send("search --class throng windowfocus")
        print(f"Terminal running: {opened.frame_rate(4):.1f} frames a second")
        opened.send(f"mousemove {opened.pixel(-30, 46)} mousedown 1")
        delays = []
        for step in range(1, 10):
            opened.send(f"mousemove {opened.pixel(-30 + step % 2, 46 - 1.5 * step)} sleep 0.4")
            delays.append(1000 * float(opened.state()["edit_seconds"]))
        print(f"Brush to new routes: {statistics.median(delays):.0f} ms median, {max(delays):.0f} ms at worst")
        opened.send("mouseup 1 key space sleep 5")
        print(f"Paused and untouched: {100 * opened.processor_share(5):.1f}% of a core")


def million_cells(program: str, home: Path) -> None:
    (home / "large.ron").write_text(MILLION_CELLS)
    with window(program, home, str(home / "large.ron")) as opened:
        while not opened.state()["panes"]:
            time.sleep(0.1)
        # At the slowest speed the window redraws while the solver rests.
        opened.send("search --class throng windowfocus key" + " comma" * 16 + " sleep 2")
        resting = opened.frame_rate(8)
        opened.send("key" + " period" * 16 + " sleep 2")
        before = float(opened.state()["panes"][0]["summary"]["time"])
        busy = opened.frame_rate(8)
        pace = (float(opened.state()["panes"][0]["summary"]["time"]) - before) / 8
        print(f"A million cells: {resting:.1f} frames a second at rest, {busy:.1f} flat out ({busy / resting:.0%})")
        print(f"  The solver then ran at {pace:.2f} times real time")


def main() -> None:
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1280x800x24"], stdout=subprocess.PIPE, text=True
    )
    try:
        assert server.stdout is not None
        os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
        with tempfile.TemporaryDirectory() as home:
            terminal(sys.argv[1], Path(home))
            million_cells(sys.argv[1], Path(home))
    finally:
        server.terminate()


if __name__ == "__main__":
    main()
