"""Starts the real window on a virtual display, and works it by mouse and keyboard."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Place = tuple[float, float]


class Window:
    def __init__(self, process: "subprocess.Popen[bytes]", trace: Path) -> None:
        self.process = process
        self.trace = trace

    def state(self) -> Any:
        return json.loads(self.trace.read_text()) if self.trace.exists() else {"panes": [], "views": []}

    def wait_for(self, holds: Callable[[Any], object]) -> None:
        deadline = time.monotonic() + 120
        while not holds(self.state()):
            if time.monotonic() > deadline:
                raise TimeoutError([widget["label"] for widget in self.state().get("widgets", [])])
            time.sleep(0.02)

    def focus(self) -> None:
        self.wait_for(lambda state: state["panes"] and state["frame"] > 5)
        self.send("search --class throng windowfocus")

    def send(self, arguments: str) -> None:
        subprocess.run(["xdotool", *arguments.split()], check=True)

    def act(self, arguments: str) -> None:
        """Sends input, and waits until the window has drawn what came of it."""
        before = self.state()["pauses"]
        self.send(arguments)
        self.send("key Pause")
        self.wait_for(lambda state: state["pauses"] != before)

    def keys(self, keys: str) -> None:
        for key in keys.split():
            self.act(f"key {key}")

    def pixel(self, place: Place) -> str:
        view = self.state()["views"][0]
        return f"{view['origin'][0] + place[0] * view['scale']:.0f} {view['origin'][1] - place[1] * view['scale']:.0f}"

    def drag(self, *places: Place) -> None:
        self.act(f"mousemove {self.pixel(places[0])} mousedown 1")
        for place in places[1:]:
            self.act(f"mousemove {self.pixel(place)}")
        self.act("mouseup 1")

    def click(self, label: str, share: float = 0.5) -> None:
        def areas(state: Any) -> list[list[float]]:
            working = (widget for widget in state["widgets"] if widget["role"] not in ("Label", "TextRun"))
            return [widget["area"] for widget in working if widget["label"].strip() == label]

        self.wait_for(areas)
        left, top, right, bottom = areas(self.state())[0]
        self.act(f"mousemove {left + share * (right - left):.0f} {(top + bottom) / 2:.0f}")
        self.act("click 1")

    def enter(self, label: str, text: str) -> None:
        self.click(label)
        self.keys("ctrl+a")
        subprocess.run(["xdotool", "type", "--", text], check=True)
        self.keys("Return")


@contextmanager
def display(size: str = "1280x800") -> Iterator[None]:
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
            yield
        finally:
            server.terminate()


@contextmanager
def window(program: str, *arguments: str) -> Iterator[Window]:
    """With settings of its own, as at a first start."""
    with tempfile.TemporaryDirectory() as home:
        trace = Path(home, "trace.json")
        folders = dict.fromkeys(["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_RUNTIME_DIR"], home)
        own = {**folders, "THRONG_TRACE": str(trace), "DBUS_SESSION_BUS_ADDRESS": "disabled:"}
        with subprocess.Popen([program, *arguments], env={**os.environ, **own}) as process:
            try:
                yield Window(process, trace)
            finally:
                process.kill()
