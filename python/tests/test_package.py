"""The package against the command, and against the programs that it is used with."""

import csv
import io
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pedpy
import pytest
import throng
from PIL import Image

EXAMPLES = Path(__file__).parent.parent / "examples"
ENDLESS = "throng.load('rooms/waiting_room.ron').set('duration', 600_000).set('contagion.strength', 50)"


def command(*arguments):
    printed = subprocess.run(
        [os.environ["THRONG_PROGRAM"], *map(str, arguments), "--json"], capture_output=True, check=False
    )
    return json.loads(printed.stdout)


def timeless(summary):
    return {key: value for key, value in summary.items() if key != "wall_seconds"}


@pytest.mark.parametrize(
    "name", ["rooms/shared_door.ron", "gallery/rush.ron", "gallery/metro_station.ron", "paper/ic1_walking.ron"]
)
def test_results_equal_the_commands_bit_for_bit(name, tmp_path):
    printed = command("run", name, "--set", "contagion.radius=1.3", "--out", tmp_path, "--frames", 4)
    scenario = throng.load(name).set("contagion.radius", 1.3)
    assert timeless(scenario.run()) == timeless(printed)
    simulation = throng.Simulation(scenario)
    simulation.run_until(8)
    is_corridor = "origin" not in printed
    files = {"density": "h", "exposure": "ambient"} if is_corridor else {"density": "density", "velocity": "velocity"}
    for field, file in files.items():
        array = getattr(simulation, field)
        assert array.dtype == np.float32 and np.array_equal(array, np.load(tmp_path / f"{file}.npy")[2])
    simulation.run()
    rows = list(csv.DictReader((tmp_path / "timeseries.csv").open()))
    assert list(simulation.timeseries) == list(rows[0])
    for column, values in simulation.timeseries.items():
        assert values.tolist() == [float(row[column]) for row in rows]


def test_a_change_equals_its_event_and_a_copy_goes_its_own_way():
    scenario = throng.load("rooms/two_exits.ron")
    simulation = throng.Simulation(scenario)
    simulation.run_until(10)
    untouched = simulation.copy()
    simulation.apply('CloseExit("near")')
    events = [{"at": simulation.time, "change": throng.Ron('CloseExit("near")')}]
    assert simulation.outcome is None
    assert timeless(simulation.run()) == timeless(scenario.set("events", events).run())
    assert timeless(untouched.run()) == timeless(scenario.run()) != timeless(simulation.summary())


def test_pythons_values_are_set_and_a_text_stays_text():
    name = 'a "gate", \\ (é)\n'
    scenario = throng.load("rooms/one_door.ron")
    changed = (
        scenario.set("lines", [{"name": name, "from": (np.float32(5), np.int64(0)), "to": (5, 1e1)}])
        .set("contagion.walls_block", np.False_)
        .set("stress_contagion.fade", None)
        .set("model.routing", "Shortest")
    )
    assert list(changed.run()["lines"]) == [name]
    assert "walls_block: false" in changed.to_ron() and scenario == throng.load("rooms/one_door.ron") != changed


def test_constants_terms_and_accelerations_can_be_set():
    scenario = throng.load("rooms/one_door.ron")
    usual = scenario.run()["exits"]["door"]["flow"]
    for halved in [
        scenario.set("model.constants.doorway_flow", 0.74),
        scenario.set("model.constants", {"doorway_flow": 0.74}),
    ]:
        assert halved.run()["exits"]["door"]["flow"] == pytest.approx(usual / 2, rel=0.03)
    assert scenario.set("model.without", ["doorways"]).run()["exits"]["door"]["flow"] > usual
    assert scenario.set("model.accelerations", False).run()["exits"]["door"]["flow"] == pytest.approx(usual, rel=0.02)


def test_mistakes_raise_the_commands_messages():
    scenario = throng.load("rooms/one_door.ron")
    with pytest.raises(throng.Error) as raised:
        pickle.loads(pickle.dumps(scenario.set("model.stress", 2))).run()
    assert [str(raised.value)] == command("run", "rooms/one_door.ron", "--set", "model.stress=2")["errors"]
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    simulation = throng.Simulation(scenario)
    for mistake, words in [
        (lambda: throng.load("one_door.ron"), "did you mean the built-in"),
        (lambda: throng.parse("Plan(version: 1, layout: [Flor()])"), "Floor"),
        (lambda: scenario.set("model.stres", 1), "stress"),
        (lambda: simulation.apply('CloseExit("nowhere")'), "nowhere"),
        (lambda: simulation.field("density", "attic"), "allowed: ground"),
        (lambda: simulation.picture("heat"), "density"),
        (lambda: simulation.picture(size=(0, 10)), "allowed: 16"),
        (lambda: simulation.run_until(float("nan")), "NaN"),
    ]:
        with pytest.raises(throng.Error, match=words):
            mistake()
    assert simulation.time == 0


def test_a_pickle_remembers_that_nobody_stated_the_highest_density():
    scenario = throng.load("rooms/one_door.ron")
    twin = pickle.loads(pickle.dumps(scenario))
    assert twin == scenario and "max_density: 5.4" in twin.set("model.speed_law", "Cubic").to_ron()


def test_another_thread_runs_meanwhile():
    simulation = throng.Simulation(eval(ENDLESS))
    worker = threading.Thread(target=simulation.run_until, args=(60,))
    worker.start()
    was_busy = False
    while worker.is_alive() and not was_busy:
        try:
            assert simulation.time >= 0
        except RuntimeError:
            was_busy = True
    worker.join()
    assert was_busy and simulation.time > 59


def test_ctrl_c_stops_a_run_which_can_then_go_on():
    script = f"""
import signal, throng
signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background inherits it as ignored.
simulation = throng.Simulation({ENDLESS})
try:
    print("begun", flush=True)
    simulation.run()
except KeyboardInterrupt:
    simulation.run_until(simulation.time + 1)
    print(simulation.outcome, simulation.time > 0.5)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "begun\n"
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(0.5)
        child.send_signal(signal.SIGINT)
        try:
            assert child.communicate(timeout=60)[0] == "None True\n"
        finally:
            child.kill()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_fork_of_a_process_that_has_run_can_run():
    scenario = throng.load("rooms/one_door.ron")
    expected = timeless(scenario.run())
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert timeless(pool.apply_async(scenario.run).get(120)) == expected


def test_a_notebook_gets_a_picture_of_the_crowd():
    scenario = throng.load("rooms/one_door.ron")
    full, thin = (
        np.asarray(Image.open(io.BytesIO(own._repr_png_())))
        for own in (scenario, scenario.set("groups.0.crowds.0.people", 1))
    )
    assert full.shape[:2] == (560, 900) and (full != thin).any(axis=2).mean() > 0.02


def test_the_sweep_runs_on_a_dask_cluster_of_two_processes():
    printed = subprocess.run([sys.executable, EXAMPLES / "dask_sweep.py"], capture_output=True, text=True, check=True)
    rows = [[float(word) for word in line.split()] for line in printed.stdout.splitlines()]
    scenario = throng.load("rooms/two_exits.ron")
    assert len(rows) == 5
    assert all(scenario.set("model.stress", stress).run()["egress_time"] == seconds for stress, seconds in rows)


def test_paths_that_cannot_be_saved_name_the_file_that_was_asked_for(tmp_path):
    file = tmp_path / "missing" / "paths.txt"
    with pytest.raises(FileNotFoundError) as raised:
        throng.Simulation(throng.load("rooms/two_exits.ron")).save_paths(file)
    assert raised.value.filename == str(file)


def test_pedpy_loads_the_paths_and_counts_the_flow_that_the_run_had(tmp_path):
    scenario = throng.parse("""Plan(version: 1,
        layout: [Floor(shape: Rect(from: (0, 0), to: (10, 10))), Floor(shape: Rect(from: (10, 4), to: (18, 6)))],
        exits: [(name: "end", shape: Rect(from: (17, 4), to: (18, 6)))], lines: [(name: "half", from: (13, 4), to: (13, 6))],
        groups: [(name: "all", crowds: [(shape: Rect(from: (1, 1), to: (9, 9)), people: 100)])])""")
    file = tmp_path / "paths.txt"
    throng.Simulation(scenario).save_paths(file)
    assert "illustration" in file.read_text().splitlines()[0]
    paths = pedpy.load_trajectory(trajectory_file=file)
    line = pedpy.MeasurementLine([(13, 3), (13, 7)])
    _, crossings = pedpy.compute_n_t(traj_data=paths, measurement_line=line)
    first, last = crossings.frame.quantile([0.1, 0.9]) / paths.frame_rate
    counted = scenario.run()["lines"]["half"]
    assert len(crossings) == pytest.approx(counted["people"], abs=2)
    # Dots run a little ahead of a queue.
    assert 0.8 * len(crossings) / (last - first) == pytest.approx(counted["flow"], rel=0.15)
    (tmp_path / "room.ron").write_text(scenario.to_ron())
    command("render", tmp_path / "room.ron", "--out", tmp_path / "same.txt")
    assert (tmp_path / "same.txt").read_text() == file.read_text()


def test_a_fit_is_the_commands_from_a_file_or_from_columns(tmp_path):
    room = throng.load("rooms/one_door.ron").set("cell_size", 0.5)
    known = throng.Simulation(room.set("model.free_speed", 0.9))
    known.run()
    columns = {name: known.timeseries[name] for name in ("time", "exit:door")}
    columns["exit:door"][3] = np.nan
    table = tmp_path / "measured.csv"
    np.savetxt(table, np.column_stack(list(columns.values())), delimiter=",", header=",".join(columns), comments="")
    vary = {"model.free_speed": (0.5, 2)}
    found = room.fit(vary, table)
    assert found["best"]["model.free_speed"] == pytest.approx(0.9, abs=0.02)
    assert found == room.fit(vary, columns)
    assert found == command(
        "fit", "rooms/one_door.ron", "--set", "cell_size=0.5", "--vary", "model.free_speed=0.5:2", "--to", table
    )
    with pytest.raises(throng.Error, match="2 in `time`, 1 in `left`"):
        room.fit(vary, {"time": [1, 2], "left": [1]})


def test_ctrl_c_stops_a_fit():
    script = f"""
import signal, throng
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.alarm(1)
try:
    {ENDLESS}.fit({{"model.stress": (0, 1)}}, {{"time": [500_000], "inside": [3]}})
except KeyboardInterrupt:
    print("stopped")
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60) == "stopped\n"


def test_people_has_a_row_for_each_individual():
    simulation = throng.Simulation(throng.load("rooms/one_door.ron").set("groups.0.crowds.0.people", 7))
    summary = simulation.run()
    people = simulation.people
    assert len({row["person"] for row in people}) == 7 and {row["exit"] for row in people} == {"door"}
    assert max(row["left"] for row in people) == pytest.approx(summary["egress_time"], abs=0.2)


def test_a_schedule_is_taken_and_its_passengers_are_listed_by_flight(tmp_path):
    (tmp_path / "day.csv").write_text("flight,departs,pax,status\nTH1,05:00,30,\nTH2,05:30,20,cancelled\n")
    with pytest.warns(UserWarning, match="TH2"):
        day = throng.load("gallery/terminal_day.ron").with_schedule(tmp_path / "day.csv")
    run = throng.Simulation(pickle.loads(pickle.dumps(day)))
    flights = run.run()["flights"]
    assert list(flights) == ["TH1"] and flights["TH1"]["boarded"] + flights["TH1"]["missed"] == 30
    assert [row["flight"] for row in run.people] == ["TH1"] * 30


def test_the_air_gives_fields_doses_and_series():
    run = throng.Simulation(throng.load("gallery/classroom.ron"))
    run.run_until(900)
    air = run.summary()["air"]
    assert run.co2.max() == pytest.approx(air["peak_co2"], rel=0.05)
    # The arrays cover only the floor, so the sum is taken without the desks, over which there is air too.
    lines = throng.load("gallery/classroom.ron").to_ron().splitlines()
    bare = throng.Simulation(throng.parse("\n".join(line for line in lines if "low: true" not in line)))
    bare.run_until(900)
    assert bare.quanta.sum() * 0.25**2 * 3 == pytest.approx(bare.summary()["air"]["quanta_airborne"], rel=0.05)
    assert sum(row["dose"] for row in run.people) / 25 == pytest.approx(air["mean_dose"])
    assert run.timeseries["co2:classroom"][-1] > 800
    with pytest.raises(throng.Error, match="needs a plan with `air`"):
        throng.Simulation(throng.load("rooms/one_door.ron")).field("co2")


def test_a_figure_is_the_commands_own(tmp_path):
    run = throng.Simulation(throng.load("rooms/two_exits.ron"))
    run.render(tmp_path / "a.png", at=[0, 5], size="9cm", range=(0, 4), colors="viridis", linear=True, axes=True)
    flags = ["--at", "0,5", "--size", "9cm", "--range", "0:4", "--colors", "viridis", "--linear", "--axes"]
    command("render", "rooms/two_exits.ron", *flags, "--out", tmp_path / "b.png")
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes() and run.time == 0
    with pytest.raises(throng.Error, match="allowed"):
        run.render(tmp_path / "c.png", tilt=0)
