"""Kim and Quaini's kinetic model of crowds with disease contagion, on a floor plan.

>>> import throng
>>> throng.load("rooms/one_door.ron").set("model.stress", 0.8).run()["outcome"]
'cleared'

Units are metres, seconds and people. Work is done without the GIL, on as many threads as `RAYON_NUM_THREADS` says, or
else on all cores. Results do not depend on that.
"""

from __future__ import annotations

import json
import math
import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._native import Error
from ._ron import Ron, as_ron
from ._table import as_csv

__all__ = ["Error", "Picture", "Ron", "Scenario", "Simulation", "load", "parse", "scenarios"]


def load(path: str | os.PathLike[str]) -> Scenario:
    """Reads a scenario file, or else the built-in scenario of that name."""
    return Scenario(_native.Scenario.load(path))


def parse(text: str) -> Scenario:
    """Reads the text of a scenario file."""
    return Scenario(_native.Scenario.parse(text))


def scenarios() -> list[str]:
    """The names of the built-in scenarios."""
    return _native.Scenario.built_in()


class Picture(bytes):
    """The bytes of a PNG file, which a notebook shows."""

    def _repr_png_(self) -> bytes:
        return bytes(self)

    def __repr__(self) -> str:
        return f"<throng.Picture of {len(self)} bytes>"


class Scenario:
    """A plan with its people, from `load` or `parse`. It never changes, it pickles, and a notebook shows it."""

    def __init__(self, native: _native.Scenario) -> None:
        self._native = native

    @property
    def name(self) -> str:
        """The name that it gives itself, which may be empty."""
        return self._native.name()

    def set(self, key: str, value: object) -> Scenario:
        """A new scenario with one value changed, as by `--set`. Whether it is in range shows when a run is made.

        `key` is dotted, such as "groups.0.crowds.0.people". A str is RON, such as "Shortest". A tuple is a point, a
        list is a list and a dict is an entry; within those a str is a text, unless it is a `Ron`.
        """
        return Scenario(self._native.set(key, value if isinstance(value, str) else as_ron(value)))

    def with_schedule(self, path: str | os.PathLike[str]) -> Scenario:
        """A new scenario with the flights of a CSV or XLSX file, as by `--schedule`. It warns of what is left out."""
        native, notes = self._native.with_schedule(path)
        for note in notes:
            warnings.warn(note, stacklevel=2)
        return Scenario(native)

    def run(self) -> dict[str, Any]:
        """Runs to the end, and gives what `throng run --json` prints."""
        return Simulation(self).run()

    def fit(
        self,
        vary: Mapping[str, tuple[float, float] | tuple[float, float, Literal["log"]]],
        to: str | os.PathLike[str] | Mapping[str, Iterable[float | None]],
    ) -> dict[str, Any]:
        """Finds the values that best match some measurements, and gives what `throng fit --json` prints.

        `vary` gives each dotted key its lowest and highest value, such as {"model.stress": (0, 1)}. `to` is a CSV
        file, or its columns by name, as a dict or a `pandas.DataFrame`: "time" and any others of `timeseries`. None and
        NaN stand for no measurement. Read the result's "warnings": they say when the data cannot tell a value.
        """
        if isinstance(to, str | os.PathLike):
            measurements = _native.Measurements.open(to)
        else:
            measurements = _native.Measurements.parse(as_csv(to))
        ranges = [f"{key}={':'.join(map(str, ends))}" for key, ends in vary.items()]
        fit: dict[str, Any] = json.loads(self._native.fit(ranges, measurements))
        return fit

    def to_ron(self) -> str:
        """The text of a scenario file, with every default written out."""
        return self._native.to_ron()

    def __getstate__(self) -> str:
        return self._native.freeze()

    def __setstate__(self, frozen: str) -> None:
        self._native = _native.Scenario.thaw(frozen)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self.to_ron() == other.to_ron()

    def __hash__(self) -> int:
        return hash(self.to_ron())

    def __repr__(self) -> str:
        return f"<throng.Scenario {self.name!r}>"

    def _repr_png_(self) -> bytes:
        return bytes(Simulation(self).picture())


class Simulation:
    """One run of a scenario, at its start. After a Ctrl-C it stands at a whole step, and can go on."""

    def __init__(self, scenario: Scenario) -> None:
        if not isinstance(scenario, Scenario):
            raise TypeError(f"a Simulation takes a Scenario, not a {type(scenario).__name__}; see throng.load")
        self._native = _native.Simulation(scenario._native)

    def step(self) -> None:
        """Takes one time step, unless the run has ended."""
        self._native.step()

    def run_until(self, time: float) -> None:
        """Steps until the step nearest to that simulated time, or to the end of the run."""
        if math.isnan(time):
            raise Error("the time is NaN; allowed: a number of seconds")
        self._native.run_until(time)

    def run(self) -> dict[str, Any]:
        """Runs to the end, and gives the summary."""
        self.run_until(math.inf)
        return self.summary()

    def apply(self, change: str) -> None:
        """Makes a change now, written as in an event: 'CloseExit("west")'. One that is refused changes nothing."""
        self._native.apply(change)

    def copy(self) -> Simulation:
        """A run that carries on exactly as this one would."""
        twin = object.__new__(Simulation)
        twin._native = self._native.copy()
        return twin

    def __copy__(self) -> Simulation:
        return self.copy()

    def __deepcopy__(self, _: object) -> Simulation:
        return self.copy()

    @property
    def time(self) -> float:
        """Simulated seconds."""
        return self._native.time()

    @property
    def outcome(self) -> Literal["cleared", "trapped", "jammed", "time_limit"] | None:
        """Why the run ended, or None while it goes on."""
        outcome: Literal["cleared", "trapped", "jammed", "time_limit"] | None = json.loads(self._native.outcome())
        return outcome

    def summary(self) -> dict[str, Any]:
        """The results so far, with the keys that `throng run --json` prints. They include the grid's `origin`."""
        summary: dict[str, Any] = json.loads(self._native.summary())
        return summary

    @property
    def timeseries(self) -> dict[str, NDArray[np.float64]]:
        """The columns of timeseries.csv so far, by name. `pandas.DataFrame` takes them as they are."""
        return {name: np.array(values) for name, values in self._native.time_series()}

    @property
    def people(self) -> list[dict[str, int | float | str | None]]:
        """The rows of people.csv so far: each individual's journey. `pandas.DataFrame` takes them as they are."""
        columns = ("person", "group", "entered", "left", "exit", "queued", "exposure", "flight", "dose")
        return [dict(zip(columns, row, strict=True)) for row in self._native.journeys()]

    def field(
        self, name: Literal["density", "exposure", "stress", "velocity", "co2", "quanta"], storey: str | None = None
    ) -> NDArray[np.float32]:
        """A field by [row, column] on a storey, by default the plan's own. Row 0 is at the lowest y."""
        found = self._native.field(name, storey)
        if found is None:
            raise Error(f"unknown storey `{storey}` (allowed: {', '.join(self.summary().get('storeys', ['none']))})")
        (columns, rows), data = found
        values = np.frombuffer(data, dtype=np.float32)
        if values.size == 0:
            raise Error(f"{name} needs a plan with `air`" if name in ("co2", "quanta") else f"a corridor has no {name}")
        if name == "velocity":
            return values.reshape(rows, columns, 2)
        return values.reshape(rows, columns) if values.size == rows * columns else values

    @property
    def density(self) -> NDArray[np.float32]:
        """People per m², as a frame of density.npy. For a corridor, as one of h.npy."""
        return self.field("density")

    @property
    def exposure(self) -> NDArray[np.float32]:
        """The mean exposure of those who are not spreaders. For a corridor, q* in each cell."""
        return self.field("exposure")

    @property
    def stress(self) -> NDArray[np.float32]:
        """The mean stress of those in each cell, and 0 where there is nobody."""
        return self.field("stress")

    @property
    def velocity(self) -> NDArray[np.float32]:
        """The mean velocity in m/s, by [row, column, axis]."""
        return self.field("velocity")

    @property
    def co2(self) -> NDArray[np.float32]:
        """In ppm. The plan must have `air`."""
        return self.field("co2")

    @property
    def quanta(self) -> NDArray[np.float32]:
        """Infectious quanta per m³. The plan must have `air`."""
        return self.field("quanta")

    def picture(self, layer: str = "density", size: tuple[int, int] = (900, 560)) -> Picture:
        """The run as it is now. Layers are named as for `throng render --layer`."""
        return Picture(self._native.to_png(layer, size))

    def render(self, path: str | os.PathLike[str], **options: object) -> None:
        """Writes a map or a strip as PNG, SVG or PDF, or a film as GIF or MP4. The run itself stays where it is.

        The options are the flags of `throng render`: `at=[0, 20, 40], size="17cm", range=(0, 4), colors="viridis",
        linear=True, axes=True, title="Test 1c", font_size=8`. A film's start is `from_`. Without `at`, a map is of now.
        """
        flags = []
        for key, value in options.items():
            flag = "--" + key.rstrip("_").replace("_", "-")
            if isinstance(value, Iterable) and not isinstance(value, str):
                flags.append(f"{flag}={('x' if key == 'size' else ',').join(map(str, value))}")
            elif value is not None and value is not False:
                flags.append(flag if value is True else f"{flag}={value}")
        self._native.render(path, flags)

    def save_paths(self, path: str | os.PathLike[str], storey: str | None = None) -> None:
        """Writes the paths from now to the end, for `pedpy.load_trajectory`. The run itself stays where it is.

        An individual's is their true one. Those with ids above 10,000,000 only illustrate a density.
        """
        pieces, target = self._native.paths(storey), Path(path)
        draft = target.with_name(f".throng-{os.getpid()}-{target.name}.partial")
        try:
            with draft.open("w", encoding="utf-8") as file:
                file.writelines(pieces)
            draft.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from None
        finally:
            draft.unlink(missing_ok=True)

    def __repr__(self) -> str:
        return f"<throng.Simulation at {self.time:.1f} s, {self.outcome or 'running'}>"

    def _repr_png_(self) -> bytes:
        return bytes(self.picture())
