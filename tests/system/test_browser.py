"""The reports and the manual in headless Chromium."""

import os
import shutil
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from playwright.sync_api import sync_playwright

import hullfatigue
from support.commands import call
from support.ships import QUICK, ROOT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("chrome")
NAME = "</script><img src=x onerror=alert(1)>"
pytestmark = pytest.mark.skipif(not (CHROMIUM or os.environ.get("CI")), reason="Chromium is not on the PATH")


@pytest.fixture
def opened():
    """Opens a file. Afterwards, nothing else may have been asked for, logged or raised."""
    faults = []
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu", "--disable-3d-apis"]).new_page()
        page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url[:80]))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))

        def open_file(path):
            page.goto(path.as_uri())
            assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
            assert page.locator("h2").first.inner_text() == "1. Verdict"
            return page

        yield open_file
    assert faults == []


def picture(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page.evaluate("document.getElementById('view').toDataURL()")


def test_a_runs_report_turns_shows_every_layer_and_prints(opened, tmp_path):
    overrides = {
        "name": NAME,
        "hot_spots.front.name": NAME,
        "screening": {},
        "springing": {"modes": 2},
        "waves.speeds": [0],
    }
    hullfatigue.run(
        QUICK, out=tmp_path, overrides=overrides | {"sensitivity": {"curve": ["dnv-D", "dnv-F"]}}, quiet=True
    )
    page = opened(tmp_path / "report.html")
    assert page.locator("h1").inner_text() == NAME
    layers = page.locator("#layer option").all_inner_texts()
    assert {each.split()[0] for each in layers} == {"Plate", "Damage", "Von", "Hull", "Panels,", "Mode"}
    pictures = []
    for index in range(len(layers)):
        page.select_option("#layer", index=index)
        pictures.append(picture(page))
    page.select_option("#place", label=NAME)
    pictures.append(picture(page))
    page.locator("#view").drag_to(
        page.locator("#view"), source_position={"x": 300, "y": 200}, target_position={"x": 400, "y": 250}
    )
    pictures.append(picture(page))
    assert len(set(pictures)) == len(pictures)
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4, within its margins
    assert page.evaluate("document.documentElement.scrollWidth") == 688
    assert page.pdf().count(b"/Type /Page\n") > 4


def test_the_other_reports_open(opened, quick, tmp_path):
    hullfatigue.damage(quick.folder).save(tmp_path)
    (tmp_path / "tests.csv").write_text("stress range,cycles\n100,2e6\n200,2.4e5\n150,6.3e5\n")
    hullfatigue.fit_sn(tmp_path / "tests.csv").save(tmp_path)
    with pytest.raises(hullfatigue.InputError):
        hullfatigue.study({"base": QUICK, "grid": {"hull.beam": [NAME]}}, out=tmp_path, quiet=True)
    for name, word in (("damage", "governs"), ("fit", "design curve"), ("report", "0 of 1 variants")):
        assert word in opened(tmp_path / f"{name}.html").locator(".verdict").inner_text()


def test_the_manuals_site_finds_a_word(tmp_path):
    call(sys.executable, "-m", "mkdocs", "build", "--site-dir", tmp_path, cwd=ROOT)
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    Thread(target=server.serve_forever, daemon=True).start()
    with server, sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=CHROMIUM).new_page()
        page.goto(f"http://127.0.0.1:{server.server_port}/search.html?q=waypoints")
        link = page.locator("#mkdocs-search-results a", has_text="Seas and routes").first.evaluate(
            "(link) => link.href"
        )
        assert page.goto(link).ok and page.locator("h1").inner_text().startswith("Seas and routes")
        assert page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)") == [True]
        server.shutdown()
