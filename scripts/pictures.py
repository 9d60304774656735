"""Remakes the manual's pictures from the real window. The terminal is drawn as docs/drawing.md describes.

Usage: python3 scripts/pictures.py PATH_TO_THRONG
"""

import csv
import math
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from desktop import Window, display, window

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "pictures"


def shoot(opened: Window, name: str) -> None:
    opened.act("mousemove 700 792 sleep 0.5")
    subprocess.run(["import", "-window", "root", "-strip", str(FOLDER / f"{name}.png")], check=True)


def pause_at(opened: Window, seconds: float) -> None:
    opened.wait_for(lambda state: state["panes"][0]["summary"]["time"] >= seconds)
    opened.keys("space")
    opened.wait_for(lambda state: all(state["expected"][: len(state["panes"])]))


def tour_of_features(program: str) -> None:
    with window(program) as opened:
        opened.focus()
        opened.wait_for(lambda state: state["expected"][0])
        opened.keys("r")
        opened.drag((-7, 58.5), (-4.5, 59.5), (-2.5, 59.8))
        pause_at(opened, 112)
        shoot(opened, "window")
    with window(program, "rooms/stress_at_a_door.ron") as opened:
        opened.focus()
        opened.click("Not now")
        opened.click("The paper's setting")
        opened.keys("r h")
        pause_at(opened, 8)
        opened.drag((8.6, 6.1))
        shoot(opened, "cell")
    with window(program, "gallery/tour.ron") as opened:
        opened.focus()
        opened.click("Not now")
        opened.keys("period period period")
        pause_at(opened, 60)
        opened.click("Tab: Talk")
        opened.click("Step 2")
        shoot(opened, "talk")
    with window(program, "rooms/two_exits.ron") as opened:
        opened.focus()
        opened.click("Not now")
        opened.click("Explore Stress")
        wait_for_text(opened, "11 runs. ")
        shoot(opened, "explore")
        opened.click("Plot: People")
        opened.click("Run")
        opened.click("Compare calm with stressed")
        opened.keys("period period")
        pause_at(opened, 25)
        shoot(opened, "compare")


def best_place(program: str) -> None:
    with window(program, "rooms/two_exits.ron") as opened:
        opened.focus()
        opened.click("Not now")
        opened.keys("space v")
        opened.drag((11.6, 12.5))
        opened.keys("ctrl+f")
        opened.wait_for(lambda state: any("runs in all" in widget["label"] for widget in state["widgets"]))
        shoot(opened, "best-place")


def air(program: str) -> None:
    with window(program, "gallery/measles_at_a_gate.ron") as opened:
        opened.focus()
        opened.click("Not now")
        opened.click("Plot: Air")
        opened.keys("shift+i 9 period period period period")
        opened.wait_for(lambda state: state["panes"][0]["summary"]["time"] > 4800)
        opened.keys("space ctrl+k shift+f")
        for place in [(41, 13), (45, 16.5), (49, 13)]:
            view = opened.state()["views"][1]
            x, y = view["origin"][0] + place[0] * view["scale"], view["origin"][1] - place[1] * view["scale"]
            opened.act(f"mousemove {x:.0f} {y:.0f}")
            opened.act("click 1")
        opened.keys("space")
        opened.wait_for(lambda state: state["panes"][0]["summary"]["time"] > 7200)
        opened.keys("space")
        opened.wait_for(lambda state: any(widget["label"].endswith("%") for widget in state["widgets"]))
        shoot(opened, "air")


def fit(program: str) -> None:
    """The table is a known run's counts with noise."""
    with tempfile.TemporaryDirectory() as folder, window(program, "rooms/two_exits.ron") as opened:
        known = ["--set", "model.stress=0.65", "--set", "model.door_flow=1.45", "--out", folder]
        subprocess.run([program, "run", "rooms/two_exits.ron", *known], check=True, capture_output=True)
        rows = list(csv.DictReader(Path(folder, "timeseries.csv").read_text().splitlines()))
        noise, exits, table = random.Random(1), ["exit:near", "exit:far"], Path(folder, "drill.csv")
        lines = [["time", *exits]]
        for row in rows[:: len(rows) // 30]:
            lines.append([row["time"], *(f"{max(0, float(row[name]) + noise.gauss(0, 2)):.0f}" for name in exits)])
        table.write_text("\n".join(map(",".join, lines)))
        opened.focus()
        opened.click("Not now")
        pause_at(opened, 12)
        opened.click("Run")
        opened.click("Fit to measurements…")
        choose_file(opened, table)
        opened.click("Fit")
        wait_for_text(opened, "about as well")
        shoot(opened, "fit")


def draw_building(opened: Window) -> None:
    opened.keys("ctrl+n")
    opened.enter("Scenario's name", "A small terminal")
    opened.drag((0, 0), (20, 20))
    opened.drag((20, 0))
    opened.act("mousemove_relative -- 30 -30")
    opened.act("type 34x20")
    opened.keys("Return 0")
    opened.drag((30, 14), (40, 20))
    opened.drag((20, 16), (30, 20))
    opened.keys("b")
    opened.drag((25, 18))
    opened.keys("t")
    opened.drag((32.5, 18.5))
    opened.enter("Text", "Shop")
    opened.keys("d")
    opened.enter("Door width", "2")
    opened.drag((35, 14))
    for name, place in [("gate A", (54, 15)), ("gate B", (54, 5))]:
        opened.drag(place)
        opened.enter("Name", name)
    opened.enter("Door width", "1")
    opened.drag((20, 4))
    shoot(opened, "drawing-building")


def draw_people(opened: Window) -> None:
    opened.keys("g")
    for name, corners, gate, start in [
        ("flight A", ((1, 12), (3, 18)), "gate A", "0"),
        ("flight B", ((1, 2), (3, 8)), "gate B", "1:00"),
    ]:
        opened.drag(*corners)
        opened.enter("Group name", name)
        opened.enter("From", start)
        opened.click(gate)


def draw_stops(opened: Window) -> None:
    opened.keys("q")
    opened.drag((19, 3), (22, 5))
    opened.enter("Name", "lane 1")
    opened.click("Serves only")
    opened.enter("Serves only, value", "20")
    opened.click("flight A")
    opened.click("flight B")
    opened.keys("v")
    opened.drag((17, 2), (23, 6))
    opened.click("Repeat")
    opened.drag((26, 6), (26, 7))
    shoot(opened, "drawing-repeat")
    opened.keys("Return q")
    opened.drag((35, 16), (39, 19))
    opened.enter("Name", "till")
    opened.click("flight A")
    opened.enter("Stay for", "20")
    opened.enter("Share who call", "30")


def run_the_day(opened: Window) -> None:
    opened.keys("Escape w i r period period period")
    opened.click("Plot: Stops")
    pause_at(opened, 110)
    shoot(opened, "drawing-day")
    opened.click("Tab: Results")
    shoot(opened, "drawing-results")


def choose_file(opened: Window, path: Path) -> None:
    opened.wait_for(lambda state: any(widget["label"] == "File path" for widget in state["widgets"]))
    opened.keys("ctrl+a")
    subprocess.run(["xdotool", "type", "--", str(path)], check=True)
    opened.keys("Return")


def wait_for_text(opened: Window, text: str) -> None:
    opened.wait_for(lambda state: any(text in widget["label"] for widget in state["widgets"]))


def plan_a_day(program: str) -> None:
    """As docs/terminals.md describes."""
    with tempfile.TemporaryDirectory() as folder, window(program) as opened:
        minutes = [360, 370, 385, 400, 420, 450, 500, 560, 620, 640, 660, 690]
        rows = [f"TH{101 + index},{time // 60}:{time % 60:02},ATL,150" for index, time in enumerate(minutes)]
        Path(folder, "flights.csv").write_text("\n".join(["Flight No,STD,To,Seats", *rows]))
        opened.focus()
        opened.keys("ctrl+n")
        opened.enter("Scenario's name", "A small terminal")
        opened.drag((0, 0))
        opened.act("mousemove_relative -- 30 -30")
        opened.act("type 80x20")
        opened.keys("Return 0 shift+g")
        opened.drag((1, 6), (4, 14))
        opened.keys("shift+q")
        opened.drag((14, 0), (28, 20))
        opened.keys("shift+d")
        for place in [(40, 20), (56, 20), (72, 20), (64, 0)]:
            opened.drag(place)
        opened.keys("Escape w i")
        opened.click("File")
        opened.click("Take a schedule of flights…")
        choose_file(opened, Path(folder, "flights.csv"))
        wait_for_text(opened, "12 depart")
        shoot(opened, "day-schedule")
        opened.click("Take them")
        wait_for_text(opened, "Over the whole run")
        opened.click("Suggest hours")
        wait_for_text(opened, "lane-hours, 95% wait")
        opened.wait_for(lambda state: state["panes"][0]["summary"]["time"] < 3600)
        pause_at(opened, 2.6 * 3600)
        shoot(opened, "day-waits")
        opened.click("Tab: Flights")
        shoot(opened, "day-flights")
        opened.keys("ctrl+p")
        choose_file(opened, Path(folder, "day.html"))
        wait_for_text(opened, "Wrote")


def show_storeys(program: str) -> None:
    with window(program, "gallery/two_level_terminal.ron") as opened:
        opened.focus()
        opened.keys("d")
        opened.drag((20, 6))
        opened.keys("i h 0 period period period")
        pause_at(opened, 90)
        shoot(opened, "storeys")
        opened.click("3D")
        opened.act("mousemove 1100 600 mousedown 1")
        opened.act("mousemove 1250 590")
        opened.act("mouseup 1")
        shoot(opened, "three-dimensions")
    stack = ["gallery/metro_station.ron", "--at", "35", "--stacked", "--tracers", "--out", str(FOLDER / "stacked.png")]
    subprocess.run([program, "render", *stack], check=True)


def stress(program: str) -> None:
    flags = ["--at", "3,8,20,60", "--layer", "stress", "--tracers", "--size", "1280", "--columns", "2"]
    subprocess.run([program, "render", "gallery/rush.ron", *flags, "--out", str(FOLDER / "stress.png")], check=True)


def turn_the_station(program: str) -> None:
    """The README's clip, which swings to and fro so that it can loop."""

    def render(frame: int) -> None:
        turn = 5 + 35 * math.sin(2 * math.pi * frame / 80)
        flags = f"--at {24 + frame / 2} --turn={turn} --tilt 24 --apart 0.3 --tracers --size 880x480 --threads 1"
        out = f"{folder}/{frame:02}.png"
        subprocess.check_output([program, "render", "gallery/metro_station.ron", *flags.split(), "--out", out])

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        list(pool.map(render, range(80)))
        palette = "split[a][b];[a]palettegen=64[p];[b][p]paletteuse=dither=none"
        film = ["-r", "8", "-i", f"{folder}/%02d.png", "-vf", palette, str(FOLDER / "station.gif")]
        subprocess.run(["ffmpeg", "-loglevel", "error", "-y", *film], check=True)


def import_a_page(program: str) -> None:
    page = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 44 26"><rect width="44" height="26" fill="white"/>
        <rect x="2" y="2" width="14" height="11" fill="#ffe9c8"/><rect x="28" y="2" width="14" height="11" fill="#d8f0d8"/>
        <path d="M 20 24 H 2 V 2 H 42 V 24 H 23" fill="none" stroke="#303030" stroke-width="0.4"/>
        <path d="M 16 2 V 13 H 10 M 8 13 H 2 M 28 2 V 13 H 34 M 36 13 H 42" fill="none" stroke="#90b8e8" stroke-width="0.3"/>
        <path d="M 10 18 H 17 V 17.4 L 18.5 18.3 L 17 19.2 V 18.6 H 10 Z" fill="#208040"/>
        <rect x="38" y="20" width="1" height="1" fill="#d02020"/></svg>"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "foyer.svg")
        path.write_text(page)
        with window(program, str(path)) as opened:
            opened.focus()
            opened.click("Is nothing")
            opened.act("mousemove 304 508 sleep 0.3 click 1 sleep 1")
            opened.click("Is wall")
            opened.act("mousemove 363 286 sleep 0.3 click 1")
            opened.act("sleep 1")
            shoot(opened, "import")


def main() -> None:
    program = sys.argv[1]
    with display():
        tour_of_features(program)
        best_place(program)
        air(program)
        import_a_page(program)
        fit(program)
        plan_a_day(program)
        show_storeys(program)
        with window(program) as opened:
            opened.focus()
            draw_building(opened)
            draw_people(opened)
            draw_stops(opened)
            run_the_day(opened)
    stress(program)
    turn_the_station(program)


if __name__ == "__main__":
    main()
