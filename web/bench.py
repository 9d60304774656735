"""Sets the solver in a browser against one thread of the desktop's, and measures the page's pauses while it works.

Usage: python3 web/bench.py PATH_TO_THRONG PATH_TO_THRONG_HTML
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from driver import Tab, chromium

NAMES = ["gallery/arena.ron", "gallery/festival.ron", "gallery/metro_station.ron", "gallery/terminal_hour.ron"]
# A timer is late by as long as the page could not have answered a click.
LATENESS = """window.gaps = []; let last = performance.now();
    setInterval(() => { gaps.push(performance.now() - last); last = performance.now(); }, 4)"""


def forecast_after(tab: Tab, earlier: Any) -> Any:
    return tab.wait_for(lambda state: state["expected"][0] not in (None, earlier))["expected"][0]


def main() -> None:
    program, page = sys.argv[1], Path(sys.argv[2]).resolve()
    with chromium() as browser:
        for name in NAMES:
            run = [program, "run", name, "--threads", "1", "--json"]
            native, narrow = (json.loads(subprocess.check_output(run + more)) for more in ([], ["--vectors=sse4.2"]))
            tab = Tab(browser.new_page(viewport={"width": 640, "height": 480}))
            tab.page.goto(f"{page.as_uri()}?trace#open={name}")
            tab.started().key("Space")
            # A browser compiles code well only once it has run for a while, so it is the second forecast that counts.
            first = tab.wait_for(lambda state: any(state["expected"]))["expected"][0]
            tab.page.evaluate(LATENESS)
            tab.key("r")
            own = forecast_after(tab, first)
            gaps = sorted(tab.page.evaluate("gaps")) or [0]
            tab.page.close()
            print(
                f"{name}: {own['wall_seconds']:.2f} s against {native['wall_seconds']:.2f} s,"
                f" a speed of {native['wall_seconds'] / own['wall_seconds']:.2f}"
                f" ({native['wall_seconds'] / first['wall_seconds']:.2f} at first,"
                f" and {narrow['wall_seconds'] / own['wall_seconds']:.2f} against SSE);"
                f" ends at {own['time']:.2f} s against SSE's {narrow['time']:.2f} s;"
                f" 95% of pauses within {gaps[len(gaps) * 95 // 100]:.0f} ms"
            )


if __name__ == "__main__":
    main()
