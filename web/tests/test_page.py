"""Whole journeys through the page, which THRONG_PAGE names. THRONG_PROGRAM is the desktop program."""

import functools
import http.server
import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent.parent))
from driver import Tab, chromium

PAGE = Path(os.environ["THRONG_PAGE"])
ROOM = "open=rooms/two_exits.ron"


def command(*arguments):
    return json.loads(subprocess.check_output([os.environ["THRONG_PROGRAM"], *map(str, arguments), "--json"]))


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Opens addresses with no network, and checks afterwards that nothing else was asked for and nothing went wrong."""
    contexts, asked, faults = [], [], []

    def visit(address, fragment="", **options):
        contexts.append(browser.new_context(viewport={"width": 1100, "height": 700}, **{"offline": True, **options}))
        page = contexts[-1].new_page()
        page.on("request", lambda request: asked.append(request.url[:200]))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(f"{address.as_uri() if isinstance(address, Path) else address}?trace#{fragment}")
        return Tab(page)

    yield visit
    for context in contexts:
        context.close()
    assert not faults and all(own.startswith(("data:", "blob:")) or ".html" in own for own in asked), (faults, asked)


def first(state):
    return state["panes"][0] if state["panes"] else {}


def draw_a_wall(tab):
    tab.drag(tab.pixel(16, 11), tab.pixel(16, 8), tab.pixel(15, 5))
    tab.wait_for(lambda state: first(state)["layout"] == 2)


def downloaded(tab, folder):
    with tab.page.expect_download(timeout=120_000) as download:
        tab.click("Download")
    download.value.save_as(folder / download.value.suggested_filename)
    return folder / download.value.suggested_filename


def test_a_slider_and_a_wall_reach_the_solver_a_link_and_a_reload(visit):
    tab = visit(PAGE, ROOM).started()
    tab.drag(tab.widget("Stress", 0.4), tab.widget("Stress", 1.02))
    draw_a_wall(tab)
    tab.wait_for(lambda state: first(state)["model"]["stress"] == 1 and first(state)["summary"]["time"] > 1)
    tab.page.wait_for_function("Object.keys(localStorage).some((key) => key.includes('unsaved'))")
    tab.page.wait_for_timeout(1000)
    tab.page.reload()
    tab.click("Restore")
    tab.wait_for(lambda state: first(state).get("layout") == 2 and first(state)["model"]["stress"] == 1)
    tab.click("3D", "File", "Copy link Ctrl+Shift+L")
    fragment = tab.page.evaluate("location.hash")[1:]
    tab.page.close()
    followed = visit(PAGE, fragment).started().state()
    assert (first(followed)["layout"], first(followed)["model"]["stress"], followed["orbit"]["turn"]) == (2, 1, 25)


def test_a_saved_page_opens_on_its_plan_without_the_editor(visit, tmp_path):
    tab = visit(PAGE, ROOM).started()
    draw_a_wall(tab)
    tab.click("File", "Save as a page…", "Without the editor")
    copy = downloaded(tab, tmp_path)
    tab.page.close()
    tab = visit(copy).started()
    tab.drag(tab.pixel(2, 2))
    tab.key("Escape")
    assert first(tab.state())["layout"] == 2 and "File" not in [own["label"] for own in tab.state()["widgets"]]


def test_files_come_by_a_dialog_or_a_drop_and_go_as_downloads(visit, tmp_path):
    tab = visit(PAGE, ROOM).started()
    draw_a_wall(tab)
    tab.key("Control+s")
    saved = downloaded(tab, tmp_path)
    assert command("run", saved)["outcome"] == "cleared" and "Wall(" in saved.read_text()
    (tmp_path / "other.ron").write_text(command("scenarios", "rooms/one_door.ron")["text"], encoding="utf-16")
    tab.page.on("filechooser", lambda chooser: chooser.set_files(tmp_path / "other.ron"))
    tab.click("File", "Open… Ctrl+O")
    tab.wait_for(lambda state: state["title"] == "other.ron - Throng")
    drop = """([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.querySelector("canvas").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    tab.page.evaluate(drop, ["model.ifc", "ISO-10303-21;"])
    tab.wait_for_text("only the desktop program")
    tab.page.evaluate(drop, ["hall.wkt", "POLYGON ((0 0, 9 0, 9 7, 0 7, 0 0))"])
    tab.click("Import")
    tab.wait_for(lambda state: first(state).get("summary", {}).get("walkable_area") == pytest.approx(63))
    tab.key("Control+p")
    tab.wait_for_text("desktop program writes reports")


@pytest.mark.parametrize("name", ["rooms/two_exits.ron", "gallery/metro_station.ron", "gallery/classroom.ron"])
def test_the_forecast_is_the_desktops_result(visit, name):
    found = visit(PAGE, f"open={name}").wait_for(lambda state: any(state["expected"]))["expected"][0]
    # Like WebAssembly, these instructions round a product before they add to it.
    wanted = command("run", name, "--vectors", "sse4.2")
    for key in ["time", "walkable_area", "peak_local_density", "mean_exposure"]:
        assert found[key] == pytest.approx(wanted[key], rel=1e-4), key
    assert "air" not in wanted or found["air"]["peak_co2"] == pytest.approx(wanted["air"]["peak_co2"], rel=1e-4)


def test_the_gallery_compare_and_explore_work_in_turns(visit):
    tab = visit(PAGE, "open=rooms/one_door.ron").started()
    tab.click("Explore Stress")
    tab.wait_for_text("11 runs. Click")
    tab.click("Compare")
    tab.wait_for(lambda state: len(state["panes"]) == 2)
    tab.click("Gallery", "An office tower")
    tab.wait_for(lambda state: len(first(state).get("summary", {}).get("storeys", [])) == 11)


def test_the_example_deck_embeds_a_page_that_the_command_wrote_from_a_plain_host(visit, tmp_path):
    deck = (Path(__file__).parent.parent.parent / "examples/slides.html").read_text()
    (tmp_path / "slides.html").write_text(deck.replace("throng.html#", "throng.html?trace#"))
    shutil.copy(PAGE, tmp_path / "throng.html")
    command("page", "gallery/tour.ron", "--present", "--out", tmp_path / "talk.html")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = visit(f"http://127.0.0.1:{server.server_port}/slides.html", offline=False).page
        with page.expect_event("framenavigated", lambda frame: "throng.html" in frame.url) as framed:
            page.keyboard.press("ArrowRight")
        tab = Tab(page, framed.value).started()
        tab.drag(tab.widget("Stress", 0.4), tab.widget("Stress", 1.05))
        tab.wait_for(lambda state: first(state)["model"]["stress"] == 1)
        page.close()
        server.shutdown()
    visit(tmp_path / "talk.html", "step=3").wait_for_text("3 of 15")


def test_one_finger_taps_and_draws_and_two_zoom_without_drawing(visit):
    tab = visit(PAGE, ROOM, has_touch=True).started()
    tab.page.touchscreen.tap(*tab.widget("Stress", 0.97))
    tab.wait_for(lambda state: first(state)["model"]["stress"] > 0.9)
    (x, y), scale = tab.pixel(12, 6), tab.state()["views"][0]["scale"]
    tab.touch(*([(x - reach, y), (x + reach, y)] for reach in [40, 45, 60, 80]))
    assert tab.state()["views"][0]["scale"] > 1.5 * scale and first(tab.state())["layout"] == 1
    tab.touch(*([(x + 120, y + down)] for down in [-40, 0, 40]))
    tab.wait_for(lambda state: first(state)["layout"] == 2)


def test_a_bad_link_is_told_of_and_its_text_stays_text(visit, tmp_path):
    name = "</script><img src=x onerror=document.body.remove()>"
    link = command("link", "rooms/one_door.ron", "--set", f'name="{name}"')["link"]
    tab = visit(PAGE, link.split("#")[1]).started()
    assert tab.page.title() == f"{name} - Throng" and tab.page.locator("img").count() == 0
    tab.page.close()
    visit(PAGE, link.split("#")[1][:-20]).wait_for_text("damaged or cut short")


@pytest.mark.parametrize("lack", ["delete window.WebAssembly", "HTMLCanvasElement.prototype.getContext = () => null"])
def test_a_browser_that_cannot_run_it_says_so(browser, lack):
    page = browser.new_page()
    page.add_init_script(lack)
    page.goto(PAGE.as_uri())
    page.get_by_text("This browser cannot run Throng").wait_for(timeout=120_000)
    page.close()
