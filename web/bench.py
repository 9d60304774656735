"""Sets the solver in a browser against one thread of the desktop's, and measures the page's pauses while it works.

Usage: python3 web/bench.py PATH_TO_THRONG PATH_TO_THRONG_HTML
"""

import json
import subprocess
import sys
from pathlib import Path

from driver import Tab, chromium

NAMES = ["gallery/arena.ron", "gallery/festival.ron", "gallery/metro_station.ron", "gallery/terminal_hour.ron"]
# A timer is late by as long as the page could not have answered a click.
LATENESS = """window.gaps = []; let last = performance.now();
    setInterval(() => { gaps.push(performance.now() - last); last = performance.now(); }, 4)"""


def main() -> None:
    program, page = sys.argv[1], Path(sys.argv[2]).resolve()
    with chromium() as browser:
        for name in NAMES:
            native = json.loads(subprocess.check_output([program, "run", name, "--threads", "1", "--json"]))
            tab = Tab(browser.new_page(viewport={"width": 640, "height": 480}))
            tab.page.goto(f"{page.as_uri()}?trace#open={name}")
            tab.started().key("Space")
            tab.page.evaluate(LATENESS)
            own = tab.wait_for(lambda state: any(state["expected"]))["expected"][0]
            gaps = sorted(tab.page.evaluate("gaps")) or [0]
            tab.page.close()
            print(
                f"{name}: {own['wall_seconds']:.2f} s against {native['wall_seconds']:.2f} s,"
                f" a speed of {native['wall_seconds'] / own['wall_seconds']:.2f};"
                f" ends at {own['time']:.2f} s against {native['time']:.2f} s;"
                f" 95% of pauses within {gaps[len(gaps) * 95 // 100]:.0f} ms"
            )


if __name__ == "__main__":
    main()
