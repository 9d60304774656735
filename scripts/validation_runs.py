"""Runs scenarios for validation.py, and builds the rooms that it turns and shifts."""

import csv
import json
import math
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).parent.parent
PAPER = ("model.scheme=LaxFriedrichs", "model.routing=Straight", "model.speed_law=Cubic")
Box = tuple[float, float, float, float]


@dataclass
class Run:
    summary: dict[str, Any]
    series: dict[str, list[float]]

    def __getitem__(self, dotted: str) -> float:
        value: Any = self.summary
        for key in dotted.split("."):
            value = value[key]
        return math.nan if value is None else float(value)

    def ending(self) -> str:
        if self.summary["outcome"] == "cleared":
            return f"{self['egress_time']:.0f} s"
        return f"{self.summary['outcome'].replace('_', ' ')} ({self['people.inside']:.0f} inside)"

    def time_of(self, column: str, people: float) -> float:
        """When a count first reached a number."""
        counts = np.maximum.accumulate(self.series[column])
        return float(np.interp(people, counts, self.series["time"], right=math.nan))


@dataclass
class Throng:
    program: str

    def run(self, scenario: str | Path, *settings: str) -> Run:
        """A file, the name of one under scenarios/ without its extension, or the text of a plan."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            if isinstance(scenario, Path):
                file = scenario
            elif scenario.startswith("Plan("):
                (file := folder / "plan.ron").write_text(scenario)
            else:
                file = ROOT / "scenarios" / f"{scenario}.ron"
            command = [self.program, "run", str(file), "--threads=1", "--out", name, "--json"]
            printed = subprocess.run(command + [f"--set={s}" for s in settings], stdout=subprocess.PIPE, check=True)
            rows = list(csv.DictReader((folder / "timeseries.csv").read_text().splitlines()))
        return Run(json.loads(printed.stdout), {key: [float(row[key] or 0) for row in rows] for key in rows[0]})


def turned(box: Box, degrees: float) -> str:
    left, bottom, right, top = box
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    corners = [complex(x, y) * turn for x, y in [(left, bottom), (right, bottom), (right, top), (left, top)]]
    return f"Polygon(points: {[(round(z.real, 9), round(z.imag, 9)) for z in corners]})"


def plan(floors: list[Box], way_out: Box, crowd: Box, people: int, degrees: float, cell: float, more: str = "") -> str:
    layout = ", ".join(f"Floor(shape: {turned(box, degrees)})" for box in floors)
    return f"""Plan(version: 1, cell_size: {cell}, layout: [{layout}, {more}],
        exits: [(name: "out", shape: {turned(way_out, degrees)})],
        groups: [(name: "all", crowds: [(shape: {turned(crowd, degrees)}, people: {people})])])"""


def door(degrees: float = 0, cell: float = 0.25, shift: float = 0, grid: tuple[float, float] | None = None) -> str:
    """80 people, a door 1.3 m wide in a wall 0.4 m thick, and an exit 3 m further on. `grid` moves the cells."""
    room, more = (-5, -4, 0, 4), ""
    if grid:
        # The grid is centred on the plan, so two far closets set where it lies.
        corners = [(at + grid[0] * cell, at + grid[1] * cell) for at in (-8, 7)]
        more = ", ".join(f"Floor(shape: {turned((x, y, x + 1, y + 1), 0)})" for x, y in corners)
    floors: list[Box] = [room, (-1, shift - 0.65, 1, shift + 0.65), (0.4, -4, 3.4, 4)]
    return plan(floors, (3.4, -4, 4.4, 4), room, 80, degrees, cell, more)


def walk(metres: float, degrees: float, width: float = 24, cell: float = 0.5) -> str:
    """Four people, who start in a square of 2 m."""
    half = width / 2
    return plan([(-1, -half, metres, half)], (metres, -half, metres + 1, half), (-1, -1, 1, 1), 4, degrees, cell)
