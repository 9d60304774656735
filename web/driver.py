"""Opens the page in a headless Chromium, and works it by mouse, keys and touch."""

import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import Browser, Frame, Page, sync_playwright

Pixel = tuple[float, float]


@contextmanager
def chromium() -> Iterator[Browser]:
    program = shutil.which("chromium") or shutil.which("google-chrome")
    with sync_playwright() as playwright:
        # Without a graphics card, WebGL is drawn by the processor.
        yield playwright.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])


class Tab:
    """With `?trace` in its address, the page describes each frame as the desktop's window does."""

    def __init__(self, page: Page, frame: Frame | None = None) -> None:
        self.page = page
        self.frame = frame or page.main_frame

    def state(self) -> Any:
        return self.frame.evaluate("window.throng?.frame") or {"frame": 0, "panes": [], "widgets": [], "expected": []}

    def wait_for(self, holds: Callable[[Any], object]) -> Any:
        deadline = time.monotonic() + 120
        while not holds(state := self.state()):
            if time.monotonic() > deadline or self.frame.evaluate("window.throng?.hasFailed"):
                raise TimeoutError([self.frame.text_content("#message"), *(own["label"] for own in state["widgets"])])
            self.page.wait_for_timeout(30)
        return state

    def wait_for_text(self, text: str) -> None:
        self.wait_for(lambda state: any(text in widget["label"] for widget in state["widgets"]))

    def settle(self) -> None:
        first = self.state()["frame"]
        self.wait_for(lambda state: state["frame"] > first + 3)

    def started(self) -> "Tab":
        self.wait_for(lambda state: state["panes"])
        self.settle()
        return self

    def on_the_page(self, x: float, y: float) -> Pixel:
        box = self.frame.locator("canvas").bounding_box()
        assert box is not None
        return box["x"] + x, box["y"] + y

    def widget(self, label: str, share: float = 0.5) -> Pixel:
        def areas(state: Any) -> list[list[float]]:
            working = (widget for widget in state["widgets"] if widget["role"] not in ("Label", "TextRun"))
            return [widget["area"] for widget in working if widget["label"].strip() == label]

        self.wait_for(areas)
        self.settle()
        left, top, right, bottom = areas(self.state())[0]
        return self.on_the_page(left + share * (right - left), (top + bottom) / 2)

    def pixel(self, x: float, y: float) -> Pixel:
        view = self.state()["views"][0]
        return self.on_the_page(view["origin"][0] + x * view["scale"], view["origin"][1] - y * view["scale"])

    def drag(self, *pixels: Pixel) -> None:
        self.page.mouse.move(*pixels[0])
        self.page.mouse.down()
        for pixel in pixels[1:]:
            self.page.mouse.move(*pixel)
            self.settle()
        self.page.mouse.up()
        self.settle()

    def click(self, *labels: str) -> None:
        for label in labels:
            self.drag(self.widget(label))

    def key(self, key: str) -> None:
        self.page.keyboard.press(key)
        self.settle()

    def touch(self, *moments: list[Pixel]) -> None:
        """Each moment has a place for each finger."""
        session = self.page.context.new_cdp_session(self.page)
        for index, fingers in enumerate([*moments, []]):
            kind = "touchMove" if index and fingers else "touchStart" if fingers else "touchEnd"
            points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.settle()
