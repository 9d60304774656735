"""Writes the tables and plots of docs/validation.md, and the terminal's table in docs/model.md. Needs matplotlib."""

import argparse
import csv
import math
import random
import re
import statistics
from collections.abc import Iterable, Sequence

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from score import score
from validation_runs import PAPER, ROOT, Run, Throng, door, walk

DENSITIES = [0.5, 1.0, 1.5, 2.0, 2.5, 3.0]
ONE_WAY = [1.47, 1.29, 1.13, 0.81, 0.44, 0.29]
BOTH_WAYS = [1.44, 1.17, 0.87, 0.68, 0.51, 0.43]
CUBIC = ("model.speed_law=Cubic",)
DENSITY = "model.individuals=false"
WEIDMANN = ("model.speed_law=Weidmann",)


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(
        ["| " + " | ".join(head) + " |", "|---" * len(head) + "|"] + [f"| {' | '.join(r)} |" for r in rows]
    )


def off(value: float, reference: float) -> str:
    return f"{value / reference - 1:+.1%}".replace("-", "−")


def axes(x: str, y: str) -> Axes:
    _, made = plt.subplots(figsize=(6, 3.8), layout="constrained")
    made.set(xlabel=x, ylabel=y)
    made.grid(alpha=0.25)
    return made


def save(plot: Axes, name: str) -> None:
    plot.legend(frameon=False)
    plt.savefig(ROOT / "docs/validation" / f"{name}.svg", metadata={"Date": None})


def laboratory(throng: Throng) -> str:
    folder = ROOT / "scenarios/laboratory"
    default, cubic = (score(throng.program, folder, flags) for flags in ([], ["--set", *CUBIC]))
    kinds = list(dict.fromkeys(run["kind"] for run, _, _ in default))
    lines = []
    for kind in [*kinds, "all"]:
        cells = []
        for errors in (default, cubic):
            chosen = [(abs(flow), abs(density)) for run, flow, density in errors if kind in ("all", run["kind"])]
            flows, densities = zip(*chosen, strict=True)
            cells += [f"{statistics.mean(flows):.1%}", f"{max(flows):.0%}", f"{statistics.mean(densities):.1%}"]
        line = [kind.capitalize(), str(len(flows)), *cells]
        lines.append([f"**{cell}**" for cell in line] if kind == "all" else line)
    _, plots = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
    for plot, key, unit, which in zip(plots, ("flow", "density"), ("per second", "per m²"), (0, 1), strict=True):
        plot.fill_between([0.25, 8], [0.225, 7.2], [0.275, 8.8], color="0.9", label="Within 10%")
        for kind in kinds:
            pairs = [(float(run[key]), error[which]) for run, *error in default if run["kind"] == kind]
            plot.loglog([real for real, _ in pairs], [real * (1 + error) for real, error in pairs], "o", label=kind)
        plot.set(xlabel=f"Measured {key} (people {unit})", ylabel=f"Simulated {key}")
        ticks = [0.5, 1, 2, 4, 8]
        for axis in (plot.xaxis, plot.yaxis):
            axis.set_ticks(ticks, labels=list(map(str, ticks)))
            axis.set_ticks([], minor=True)
    save(plots[0], "laboratory")
    errors_of = ["Flow, mean", "Flow, worst", "Density, mean"]
    return table(["Errors", "Runs", *errors_of, *(f"`Cubic`: {name.lower()}" for name in errors_of)], lines)


def campaigns(throng: Throng) -> str:
    folder = ROOT / "tests/validation/campaigns"
    rows = [row for row in csv.DictReader((folder / "measured.csv").read_text().splitlines()) if row["part"] != "drill"]
    runs = {name: throng.run(folder / f"{name}.ron") for name in dict.fromkeys(row["run"] for row in rows)}
    kinds = {"Flows and times": "flow|time", "Peak densities": "density", "Speeds": "speed"}

    def errors(column: str, value: str, kind: str) -> list[float]:
        chosen = [row for row in rows if row[column] == value and re.search(kind, row["key"])]
        return [runs[row["run"]][row["key"]] / float(row["measured"]) - 1 for row in chosen]

    def overall(part: str, kind: str) -> str:
        sizes = list(map(abs, errors("part", part, kind)))
        return f"{statistics.mean(sizes):.1%} on average, {max(sizes):.0%} at worst"

    def each(name: str, kind: str) -> str:
        return ", ".join(f"{error:+.0%}".replace("-", "−") for error in errors("run", name, kind))

    parts = {row["run"]: row["part"] for row in sorted(rows, key=lambda row: (row["part"], row["run"]))}
    totals = [[part.capitalize(), *(overall(part, kind) for kind in kinds.values())] for part in ("held out", "fitted")]
    lines = [[f"`{name}`", part, *(each(name, kind) for kind in kinds.values())] for name, part in parts.items()]
    return table(["Errors", *kinds], totals) + "\n\n" + table(["Run", "Part", *kinds], lines)


def stress(throng: Throng) -> str:
    levels = [0, 0.2, 0.4, 0.6, 0.8, 0.95, 1]

    def runs(scenario: str) -> list[Run]:
        return [throng.run(scenario, f"model.stress={level}") for level in levels]

    def queue(run: Run) -> float:
        rows = zip(run.series["left"], run.series["density:queue"], strict=True)
        return statistics.mean(density for left, density in rows if 30 <= left <= 70)

    two_exits = runs("rooms/two_exits")
    rows = [
        ["People per m² in a queue", *(f"{queue(run):.1f}" for run in runs("validation/queue"))],
        ["Egress by one door", *(run.ending() for run in runs("rooms/stress_at_a_door"))],
        ["Egress by a near exit and a far one", *(run.ending() for run in two_exits)],
        ["Of those 250 people, by the far exit", *(f"{run['exits.far.people']:.0f}" for run in two_exits)],
    ]
    return table(["ε", *map(str, levels)], rows)


def door_flow(run: Run, name: str) -> float:
    if name.startswith("seyfried"):
        return 59 / (run.time_of("line:door", 59.5) - run.time_of("line:door", 0.5))
    return run["lines.door.flow"]


def doors(throng: Throng) -> str:
    rows = list(csv.DictReader((ROOT / "tests/validation/doors.csv").read_text().splitlines()))
    names, measured = [row["scenario"] for row in rows], [float(row["flow"]) for row in rows]
    settings = {"Default": (), "Cubic": CUBIC, "Weidmann": WEIDMANN, "Paper's setting": PAPER}
    runs = {label: [throng.run(f"validation/{name}", *keys) for name in names] for label, keys in settings.items()}
    flows = {label: list(map(door_flow, column, names)) for label, column in runs.items()}
    lines = []
    for index, row in enumerate(rows):
        bold = "**" if row["scored"] == "yes" else ""
        pairs = [(column[index], off(column[index], measured[index])) for column in flows.values()]
        cells = ["did not empty" if math.isnan(flow) else f"{flow:.2f} ({error})" for flow, error in pairs]
        lines.append([f"{bold}{names[index].split('_')[0].title()}, {row['width']} m{bold}", row["flow"], *cells])
    scored = [index for index, row in enumerate(rows) if row["scored"] == "yes"]
    errors = [[abs(column[index] / measured[index] - 1) for index in scored] for column in flows.values()]
    lines.append(["**Mean error, bold rows**", "", *(f"**{statistics.mean(column):.1%}**" for column in errors)])
    lines.append(["**Worst error, bold rows**", "", *(f"**{max(column):.1%}**" for column in errors)])
    plot = axes("Measured flow (people per second)", "Simulated flow (people per second)")
    plot.fill_between([0.7, 16], [0.56, 12.8], [0.84, 19.2], color="0.9", label="Within 20%")
    for (label, column), marker in zip(flows.items(), "os^v", strict=True):
        plot.loglog(measured, column, marker, markersize=4, label=label)
    for axis in (plot.xaxis, plot.yaxis):
        axis.set_ticks([1, 2, 5, 10], ["1", "2", "5", "10"])
    save(plot, "doors")
    peaks = [f"{run['areas.before.peak_density']:.2f}" for run in runs["Default"][-3:]]
    crush = table(
        ["People per m² before the opening", "2.4 m", "3.6 m", "5.0 m"],
        [["Hermes, measured", "5.57", "4.83", "4.09"], ["Default, at its highest", *peaks]],
    )
    return table(["People per second", "Measured", *settings], lines) + "\n\n" + crush


def corridor(throng: Throng) -> str:
    def speeds(name: str, areas: list[float], keys: Sequence[str]) -> list[float]:
        filled = [[f"groups.{g}.crowds.0.people={d * area}" for g, area in enumerate(areas)] for d in DENSITIES]
        return [throng.run(f"validation/{name}", *people, *keys)["areas.middle.mean_speed"] for people in filled]

    plot, lines = axes("People per m²", "Speed (m/s)"), []
    for way, measured, areas in [("one way", ONE_WAY, [180.0]), ("both ways", BOTH_WAYS, [108.0, 108.0])]:
        plot.plot(DENSITIES, measured, "ko" if way == "one way" else "kx", label=f"Measured, {way}")
        lines.append([f"**Measured, {way}**", *(f"{speed:.2f}" for speed in measured)])
        for label, keys in [("Default", ()), ("Cubic", CUBIC), ("Weidmann", WEIDMANN)]:
            found = speeds(f"corridor_{way.replace(' ', '_')}", areas, keys)
            lines.append([label, *(f"{speed:.2f}" for speed in found)])
            if way == "one way" or label == "Default":
                plot.plot(DENSITIES, found, "-" if way == "one way" else "--", label=f"{label}, {way}")
    save(plot, "speed")
    return table(["m/s at people per m²", *map(str, DENSITIES)], lines)


def grid(throng: Throng) -> str:
    def flow(plan: str, *keys: str) -> float:
        return throng.run(plan, *keys)["exits.out.flow"]

    plain, dice = flow(door()), random.Random(1)
    cases = {f"Shifted by {shift} m": door(shift=shift) for shift in (0.06, 0.125, 0.19)}
    cases |= {"Cells of 0.125 m": door(cell=0.125), "Turned by 17°": door(17), "Turned by 45°": door(45)}
    lines = [[label, off(flow(plan), plain), ""] for label, plan in cases.items()]
    for degrees, cell in [(0, 0.25), (17, 0.25), (45, 0.25), (45, 0.125)]:
        flows = [flow(door(degrees, cell, grid=(dice.random(), dice.random()))) for _ in range(20)]
        within = sum(abs(value / plain - 1) < 0.05 for value in flows)
        spread = f"{off(min(flows), plain)} to {off(max(flows), plain)}"
        lines.append([f"{degrees}°, cells of {cell} m, 20 random positions of the grid", spread, f"{within} of 20"])
    plot, sizes = (
        axes("Cell size (m)", "Flow through a 1.3 m door (people per second)"),
        [0.1, 0.125, 0.2, 0.25, 0.3, 0.5],
    )
    for label, degrees, keys in [("Default", 0, ()), ("Default, turned by 45°", 45, ()), ("Paper's setting", 0, PAPER)]:
        plot.plot(sizes, [flow(door(degrees, size), *keys) for size in sizes], "o-", label=label)
    plot.set(xlim=(0, 0.52), ylim=(0, 3.2))
    save(plot, "convergence")
    return table([f"Against {plain:.2f} people per second, square to the grid", "Change", "Within 5%"], lines)


def bearings(throng: Throng) -> str:
    angles = [0, 5, 11, 17, 22.5, 30, 38, 45]
    rows = []
    for label, width, cell in [("50 m of open floor", 24, 0.5), ("50 m of corridor 2 m wide", 2, 0.25)]:
        times = [throng.run(walk(50, angle, width, cell), DENSITY)["time_50"] for angle in angles]
        rows.append([label, *(off(time, 50 / 1.34) for time in times)])
    lengths = [0.8 * 4 / throng.run(walk(100, angle), DENSITY)["exits.out.flow"] * 1.34 for angle in angles]
    rows.append(["Length of the group after 100 m", *(f"{length:.1f} m" for length in lengths)])
    return table(["Bearing", *(f"{angle}°" for angle in angles)], rows)


def standards(throng: Throng) -> str:
    def column(keys: Sequence[str]) -> list[str]:
        def run(name: str, *more: str) -> Run:
            return throng.run(f"validation/{name}", "duration=900", *keys, *more)

        def endings(runs: Iterable[Run]) -> str:
            return ", ".join(each.ending() for each in runs)

        assigned, choice, rooms, corner = run("rimea_10"), run("rimea_11"), run("rimea_12"), run("corner")
        starts = run("rimea_05")
        speeds = run("rimea_07")
        filled = [f"groups.0.crowds.0.people={180 * density}" for density in (0.5, 2, 3.5, 5)]
        bend = [run(f"rimea_15_{name}") for name in ("short", "corner", "long")]
        return [
            run("rimea_01").ending(),
            ", ".join(
                f"{run('corridor_one_way', people, 'duration=10')['areas.middle.mean_speed']:.2f}" for people in filled
            ),
            ", ".join(f"{starts.time_of('left', people):.0f} s" for people in (2.5, 5, 7.5)),
            run("rimea_06").ending(),
            " and ".join(f"{100 / speeds.time_of('left', people):.2f}" for people in (90, 10)),
            endings(run(f"rimea_09_{count}_doors") for count in ("four", "two")),
            f"{assigned['exits.main.people']:.1f} and {assigned['exits.side.people']:.1f}",
            f"{choice['exits.near.people']:.0f} and {choice['exits.far.people']:.0f}",
            f"{rooms['areas.first.peak_density']:.1f} and {rooms['areas.second.peak_density']:.1f}",
            endings(bend),
            f"{run('imo_04', 'model.speed_law=Anticipating', *keys)['exits.door.flow']:.2f}",
            f"{run('imo_04', *WEIDMANN)['exits.door.flow']:.2f}",
            endings(run("imo_08", f"groups.1.crowds.0.people={people}") for people in (0, 10, 50, 100)),
            f"{corner['areas.corner.peak_density']:.1f}, and {corner['peak_density']:.1f} in the fullest cell",
            f"{bend[1]['areas.corner.peak_density']:.1f}",
            endings(run("counterflow", f"model.stress={level}") for level in (0, 0.4, 0.7, 1)),
        ]

    cases = [
        ("RiMEA 1: one person walks 40 m †", "26 to 34 s"),
        ("RiMEA 4: m/s at 0.5, 2, 3.5 and 5 per m² †", "Speed falls with density"),
        ("RiMEA 5: quartiles of leaving, with delays of 10 to 100 s †", "32.5, 55 and 77.5 s, plus the walk"),
        ("RiMEA 6: 20 people round a corner", "All arrive"),
        ("RiMEA 7: 10th and 90th percentiles of speeds of 1.2 ± 0.2 m/s †", "0.94 and 1.46, within 3%"),
        ("RiMEA 9: four doors, then two †", "1.6 to 2.4 times as long"),
        ("RiMEA 10: assigned exits", "15 and 8 people, less the last half person"),
        ("RiMEA 11: a nearer and a further exit", "Most take the nearer, 50 or more the other"),
        ("RiMEA 12: people per m² before two equal bottlenecks", "A jam at the first only"),
        ("RiMEA 15: short straight, corner, long straight", "The corner at most 10% over the long one"),
        ("IMO 4: people per second through 1 m †", "At most 1.33, so **both fail**"),
        ("IMO 4 with `Weidmann` †", "At most 1.33, so the second fails"),
        ("IMO 8: 100 people against 0, 10, 50 and 100", "All arrive, later each time"),
        ("People per m² within 1 m of an inner corner", "Laboratories see about 1.5"),
        ("People per m² within 2 m of the corner of RiMEA 15", "The same"),
        ("Two streams of 1.5 per m² meet, at ε = 0, 0.4, 0.7 and 1", "Within 120 s at 0.4"),
    ]
    rows = [[*case, ours, papers] for case, ours, papers in zip(cases, column(()), column(PAPER), strict=True)]
    return table(["Case", "Passes when", "Default", "Paper's setting"], rows)


def terminal(throng: Throng) -> str:
    rows = [["The paper", "not stated", "about 0", "over +10 s", "about +30 s", "about +40 s"]]
    ours = ("model.scheme=Upwind", "model.routing=Quickest", "cell_size=0.5", "model.turning_time=0.25")
    for label, keys in [("Paper's setting, Δx = 1.9 m", ()), ("Default scheme and routes, Δx = 0.5 m", ours)]:
        time = {
            test: throng.run(f"paper/hobby_{test}", *keys)["egress_time"] for test in ("1a", "1b", "1c", "2a", "2c")
        }
        pairs = [("1b", "1a"), ("1c", "1a"), ("2a", "1a"), ("2c", "1c")]
        gaps = [f"{time[a] - time[b]:+.0f} s ({time[a]:.0f} s)".replace("-", "−") for a, b in pairs]
        rows.append([label, f"{time['1a']:.0f} s", *gaps])
    return table(["Egress time", "1a", "1b − 1a", "1c − 1a", "2a − 1a", "2c − 1c"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--throng", default=str(ROOT / "target/release/throng"), help="the program to run")
    throng = Throng(parser.parse_args().throng)
    plt.rcParams.update({"svg.hashsalt": "throng", "svg.fonttype": "none", "font.size": 9})
    for page, sections in [
        ("validation", [campaigns, laboratory, doors, corridor, stress, grid, bearings, standards]),
        ("model", [terminal]),
    ]:
        path = ROOT / "docs" / f"{page}.md"
        text = path.read_text(encoding="utf-8")
        for section in sections:
            before, start, _, end, after = re.split(f"(<!-- /?{section.__name__} -->)", text)
            text = f"{before}{start}\n{section(throng)}\n{end}{after}"
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
