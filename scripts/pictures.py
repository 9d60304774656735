"""Remakes the manual's pictures from the real window. The terminal is drawn as docs/drawing.md describes.

Usage: python3 scripts/pictures.py PATH_TO_THRONG
"""

import subprocess
import sys
from pathlib import Path

from desktop import Window, display, window

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "pictures"


def shoot(opened: Window, name: str) -> None:
    opened.act("mousemove 150 790 sleep 0.5")
    subprocess.run(["import", "-window", "root", "-strip", str(FOLDER / f"{name}.png")], check=True)


def pause_at(opened: Window, seconds: float) -> None:
    opened.wait_for(lambda state: state["panes"][0]["summary"]["time"] >= seconds)
    opened.keys("space")
    opened.wait_for(lambda state: all(state["expected"][: len(state["panes"])]))


def tour_of_features(program: str) -> None:
    with window(program) as opened:
        opened.focus()
        opened.wait_for(lambda state: state["expected"][0])
        opened.drag((-40, 42), (-37, 36), (-35, 32))
        pause_at(opened, 74)
        shoot(opened, "window")
    with window(program, "rooms/two_exits.ron") as opened:
        opened.focus()
        opened.click("Not now")
        opened.click("Explore Stress")
        opened.wait_for(lambda state: any("11 runs. " in widget["label"] for widget in state["widgets"]))
        shoot(opened, "explore")
        opened.click("Close window")
        opened.click("Run")
        opened.click("Compare calm with stressed")
        opened.keys("period period")
        pause_at(opened, 25)
        shoot(opened, "compare")


def draw_building(opened: Window) -> None:
    opened.keys("ctrl+n")
    opened.drag((0, 10))
    opened.act("mousemove_relative -- 30 -30")
    opened.act("type 100x16")
    opened.keys("Return")
    opened.drag((38, 10), (62, -14))
    opened.keys("0 x")
    for name, corners in [("street", ((41, -16), (46, -13))), ("A", ((4, 25), (8, 28))), ("B", ((92, 25), (96, 28)))]:
        opened.drag(*corners)
        opened.enter("Name", name)
    opened.keys("o c")
    opened.drag((46, 19), (54, 23))
    opened.keys("t")
    opened.drag((50, 21))
    opened.enter("Text", "Shop")
    opened.keys("w c")
    opened.drag((38, 2), (48, 3))
    opened.drag((52, 2), (58, 3))
    for left in (12, 76):
        opened.drag((left, 12), (left + 1, 17))
        opened.enter("Apart x", "4")
        opened.click("Repeat")
    shoot(opened, "drawing-building")


def draw_day(opened: Window) -> None:
    opened.keys("q")
    opened.drag((48, -1), (52, 5))
    opened.enter("Name", "security")
    opened.click("Serves only")
    opened.enter("Serves only, value", "40")
    opened.keys("g")
    flights = [
        ("flight A", ((50, -13), (55, -11)), "A", "0"),
        ("flight B", ((56, -13), (60, -11)), "B", "1:00"),
        ("arrival", ((66, 23), (71, 25)), "street", "1:30"),
    ]
    for name, corners, way_out, start in flights:
        opened.drag(*corners)
        opened.enter("Group name", name)
        opened.enter("From", start)
        opened.click(way_out)
        if way_out != "street":
            opened.click("Add a stop on the way")
            opened.click("security")
    opened.keys("r")
    opened.click("Plot: Stops")
    opened.keys("period period period")
    pause_at(opened, 135)
    shoot(opened, "drawing-day")
    opened.keys("ctrl+t")
    shoot(opened, "drawing-timetable")


def main() -> None:
    program = sys.argv[1]
    with display():
        tour_of_features(program)
        with window(program) as opened:
            opened.focus()
            draw_building(opened)
            draw_day(opened)
    clip = ["gallery/hobby_terminal.ron", "--size", "800x380", "--speed", "18", "--out", str(FOLDER / "terminal.gif")]
    subprocess.run([program, "render", *clip], check=True)


if __name__ == "__main__":
    main()
