"""The HTML report in a real browser. PATHSHOP names the binary; Chromium is found on the PATH."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

RAILWAY = Path(__file__).parents[4] / "fixtures/railway/railway.json"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture
def pathshop(tmp_path):
    binary = Path(os.environ["PATHSHOP"]).absolute()
    return lambda *args: subprocess.run(
        [binary, *args], cwd=tmp_path, check=True, capture_output=True
    )


@pytest.fixture
def report(browser, pathshop, tmp_path):
    """Opens the report of a command, and fails the test on any message or any request."""
    page = browser.new_page(viewport={"width": 1280, "height": 1400})
    url, noise = (tmp_path / "plan.html").as_uri(), []
    page.on("console", lambda message: noise.append(message.text))
    page.on("pageerror", lambda error: noise.append(str(error)))
    page.on("request", lambda request: request.url == url or noise.append(request.url))

    def open_report(*args):
        pathshop(*args, "-o", "plan.html")
        page.goto(url)
        return page

    yield open_report
    page.close()
    assert noise == []


def lit(page):
    return set(page.eval_on_selector_all(".lit", "all => all.map(it => it.dataset.item)"))


def test_a_segment_lights_up_its_job_and_the_reverse(report):
    page = report("solve", RAILWAY)
    expect(page.locator("#result")).to_have_text("Makespan 179")
    page.locator('#map path[data-item="1"]').hover(force=True)
    assert lit(page) == {"1"}
    expect(page.locator("#plot rect.lit")).to_have_count(3)
    expect(page.locator("#items tr.lit")).to_contain_text("Millbeck → Oxlode")
    expect(page.locator('#plot rect[data-item="0"]').first).to_have_css("opacity", "0.3")

    page.locator('#plot [data-machine="1"] rect[data-item="4"]').hover()
    assert lit(page) == {"4"}
    expect(page.locator("#map path.lit")).to_have_count(1)
    expect(page.locator("#tip")).to_contain_text("Stonythwaite → Pike End")
    expect(page.locator("#tip")).to_contain_text("bridges")

    page.locator('#items tr[data-item="2"]').hover()
    assert lit(page) == {"2"}
    page.locator("h1").hover()
    assert lit(page) == set()
    expect(page.locator("#tip")).to_be_hidden()


def test_the_time_location_chart_is_dated_and_linked(report):
    page = report("solve", RAILWAY, "--start-date", "2027-03-01")
    chart = page.locator("#time-location")
    for words in ("Saltmere", "bridges", "2027-03-01"):
        expect(chart).to_contain_text(words)
    stroke = chart.locator('[data-machine="1"] line[data-item="4"]')
    stroke.hover()
    assert lit(page) == {"4"}
    expect(page.locator("#map path.lit")).to_have_count(1)
    expect(page.locator("#plot rect.lit")).to_have_count(3)
    expect(page.locator("#tip")).to_contain_text("bridges: 2027-")
    x1, y1, x2, y2 = (
        float(stroke.get_attribute(name).rstrip("%")) for name in ("x1", "y1", "x2", "y2")
    )
    assert x1 < x2
    assert y1 < y2
    page.locator('#map path[data-item="1"]').hover(force=True)
    expect(chart.locator("line.lit")).to_have_count(3)


def test_a_phone_shows_the_whole_time_location_chart(report):
    page = report("solve", RAILWAY, "--order", "fixed")
    page.set_viewport_size({"width": 390, "height": 800})
    chart = page.locator("#time-location")
    end = chart.get_by_text("Highgarth").bounding_box()
    assert 300 < end["x"] + end["width"] <= 390
    expect(chart.get_by_text("Saltmere")).to_be_visible()
    expect(chart.locator(".minor:visible")).to_have_count(0)


def test_the_pauses_of_a_line_are_drawn_and_linked(report, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,cut,paint\nP,1,6\nQ,2,1\n")
    (tmp_path / "setups.csv").write_text("from,to,time,machine\nP,Q,3,paint\n")
    rules = ["--order", "fixed", "--blocking", "--lag", "cut=1", "--setups", "setups.csv"]
    page = report("schedule", "jobs.csv", *rules)
    expect(page.locator("#facts")).to_contain_text("fixed order, lags, setups, blocking")
    for kind, count in [("setup", 1), ("lag", 2), ("blocked", 2)]:
        expect(page.locator(f"#plot .{kind} rect")).to_have_count(count)
    page.locator("#plot .setup rect").hover()
    assert lit(page) == {"1"}
    expect(page.locator("#tip")).to_contain_text("paint: 11 – 12 (setup 3)")


def test_late_jobs_lead_and_each_crew_has_a_lane(report, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,cut,weld,due\nP,1,6,9\nQ,1,6,5\n")
    page = report("schedule", "jobs.csv", "--crews", "weld=2", "--due", "due", "--order", "fixed")
    expect(page.locator("#late")).to_have_text("1 of 2 jobs is late")
    expect(page.locator("h2").first).to_have_text("Due dates")
    expect(page.locator("#plot .lane")).to_have_count(3)
    page.locator('#plot [data-machine="1"] rect[data-item="1"]').hover()
    expect(page.locator("#tip")).to_contain_text("weld: 2 – 8 (crew 2)")
    expect(page.locator("#tip")).to_contain_text("due 5, late by 3")
    expect(page.locator("#plot .late.lit")).to_have_count(1)
    expect(page.locator("#due tr.lit")).to_contain_text("Q")
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_zoom_stretches_the_bars_and_shows_more_labels(report, pathshop):
    pathshop("generate", "taillard", "61", "-o", "jobs.json")
    page = report("schedule", "jobs.json", "--algorithm", "neh")
    bar, labels = page.locator("#plot rect[data-item]").nth(50), page.locator("#plot .tag:visible")
    width, count = bar.evaluate("it => it.getBBox().width"), labels.count()
    for _ in range(3):
        page.get_by_label("Zoom in").click()
    assert bar.evaluate("it => it.getBBox().width") == pytest.approx(8 * width, rel=0.01)
    assert labels.count() > count + 100
    assert page.locator("#scroller").evaluate("it => it.scrollLeft") > 0
    expect(page.locator("#plot .at3")).to_be_visible()
    expect(page.locator("#plot .at0")).to_be_hidden()

    page.locator("#scroller").hover()
    page.keyboard.down("Control")
    page.mouse.wheel(0, 100)
    expect(page.locator("#zoom-level")).to_have_text("4×")
    page.keyboard.up("Control")
    page.get_by_role("button", name="Fit").click()
    assert bar.evaluate("it => it.getBBox().width") == pytest.approx(width)


def test_a_point_of_the_front_lights_up_its_path(report):
    page = report(
        "route", RAILWAY, "--objective", "pareto", "--weight", "earthworks", "--weight", "bridges"
    )
    page.locator('circle[data-item="0"]').hover()
    assert lit(page) == {"0"}
    expect(page.locator("#map path.lit")).to_have_count(1)


def test_names_stay_text(report, tmp_path):
    name = "<img src=x onerror=f()>"
    (tmp_path / "net.csv").write_text(f"id,from,to,cut\n</script>,{name},B,3\n")
    page = report("solve", "net.csv", "--from", name, "--to", "B")
    expect(page.locator("h1")).to_have_text(f"{name} to B")
    page.locator("#plot rect[data-item]").hover()
    expect(page.locator("#tip")).to_contain_text(name)
    expect(page.locator("img")).to_have_count(0)


@pytest.mark.parametrize("width", [390, 1280])
def test_nothing_sticks_out_of_the_window(report, width):
    page = report("solve", RAILWAY)
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
