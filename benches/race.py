"""Races `throng run` against JuPedSim on the plans in this folder. Needs `pip install jupedsim==1.4.2`."""

import argparse
import json
import math
import random
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import jupedsim
import shapely

HERE = Path(__file__).parent
Ring = list[tuple[float, float]]


@dataclass
class Case:
    """The same plan as the scenario file of that name. Its people are shared evenly among the crowds."""

    name: str
    floor: Ring
    exits: list[Ring]
    crowds: list[Ring]
    people: int
    seconds: float


def box(left: float, bottom: float, right: float, top: float) -> Ring:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


WING: Ring = [(120, 0), (110.6, -17.7), (97.4, -10.7), (106.8, 7)]
OUTLINE: Ring = [(-120, 0), (-110.6, -17.7), (0, 41.2), (110.6, -17.7), (120, 0)]
OUTLINE += [(3.4, 62), (3.4, 72), (-3.4, 72), (-3.4, 62)]
SQUARE = box(0, 0, 100, 100)
CASES = {
    "terminal": Case("terminal", OUTLINE, [box(-3.4, 72, 3.4, 74)], [WING, [(-x, y) for x, y in WING]], 404, 3600),
    "hall": Case("hall", SQUARE, [box(-2, 45, 0, 55), box(100, 45, 102, 55)], [SQUARE], 10_000, 60),
}


def places(crowd: Ring, people: int) -> Ring:
    """Evenly spread, on a slightly shaken lattice."""
    shape, dice = shapely.Polygon(crowd).buffer(-0.3), random.Random(1)
    left, bottom, right, top = shape.bounds
    step = 0.9 * math.sqrt(shape.area / people)
    columns, rows = int((right - left) / step) + 1, int((top - bottom) / step) + 1
    lattice = [(left + (i + 0.5) * step, bottom + (j + 0.5) * step) for i in range(columns) for j in range(rows)]
    shaken = [(x + dice.uniform(-0.1, 0.1), y + dice.uniform(-0.1, 0.1)) for x, y in lattice]
    return dice.sample([at for at in shaken if shapely.contains_xy(shape, *at)], people)


def agents(case: Case, people: int, seconds: float) -> tuple[float, float]:
    """JuPedSim's simulated and wall-clock seconds. Only its steps are timed, and it writes nothing."""
    exits = [shapely.Polygon(ring) for ring in case.exits]
    floor = shapely.union_all([shapely.Polygon(case.floor), *exits])
    simulation = jupedsim.Simulation(model=jupedsim.CollisionFreeSpeedModel(), geometry=floor)
    stages = [simulation.add_exit_stage(shape) for shape in exits]
    journeys = [simulation.add_journey(jupedsim.JourneyDescription([stage])) for stage in stages]
    for at in (at for crowd in case.crowds for at in places(crowd, people // len(case.crowds))):
        _, nearest = min((shape.distance(shapely.Point(at)), index) for index, shape in enumerate(exits))
        simulation.add_agent(
            jupedsim.CollisionFreeSpeedModelAgentParameters(
                position=at, desired_speed=1.34, journey_id=journeys[nearest], stage_id=stages[nearest]
            )
        )
    started = time.perf_counter()
    while simulation.agent_count() > 0 and simulation.elapsed_time() < seconds:
        simulation.iterate()
    return simulation.elapsed_time(), time.perf_counter() - started


def continuum(throng: str, case: Case, people: int, flags: list[str]) -> tuple[float, float]:
    """Throng's simulated seconds, and the median wall-clock seconds of three whole runs."""
    share = people // len(case.crowds)
    settings = [f"--set=groups.0.crowds.{index}.people={share}" for index in range(len(case.crowds))]
    command = [throng, "run", str(HERE / f"{case.name}.ron"), "--json", *settings, *flags]
    times = []
    for _ in range(3):
        started = time.perf_counter()
        printed = subprocess.run(command, capture_output=True, check=True).stdout
        times.append(time.perf_counter() - started)
    return json.loads(printed)["time"], statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--throng", default=str(HERE.parent / "target/release/throng"), help="the program to time")
    parser.add_argument("--hall-seconds", type=float, default=60, help="JuPedSim's span in the hall; Throng's is 60")
    parser.add_argument("--vectors", help="the set of instructions that Throng keeps to, such as avx2")
    arguments = parser.parse_args()
    vectors = [f"--vectors={arguments.vectors}"] if arguments.vectors else []
    terminal, hall = CASES["terminal"], CASES["hall"]
    races = [(terminal, people, terminal.seconds) for people in (terminal.people, 40, 10, 4)]
    races.insert(1, (hall, hall.people, arguments.hall_seconds))
    settings = (vectors, [*vectors, "--threads=1"])
    print("| Case | People | JuPedSim, × real time | Throng, × real time | Ratio | Ratio on one thread |")
    print("|---|---|---|---|---|---|")
    for case, people, seconds in races:
        simulated, wall = agents(case, people, seconds)
        rate = simulated / wall
        ours, alone = (continuum(arguments.throng, case, people, flags) for flags in settings)
        # A run that empties is one job however long each model takes it to be; otherwise the job is the same span.
        job = wall if case is terminal else case.seconds / rate
        figures = f"{rate:.3g} | {ours[0] / ours[1]:.0f} | {job / ours[1]:.3g} | {job / alone[1]:.3g}"
        print(f"| {case.name} | {people:,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
