"""The HTML report in a real browser. PATHSHOP names the binary; Chromium is found on the PATH."""

import os
import re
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


def tile(page, name):
    return page.locator(f"#{name} > *").all_inner_texts()


def rows(page, table):
    """The text of each cell, row by row."""
    cells = "all => all.map(row => [...row.cells].map(cell => cell.textContent))"
    return page.eval_on_selector_all(f"#{table} tbody tr", cells)


def site(folder, trades, segments):
    """Writes a line of segments of 5 km that runs north, and gives the command that plans it."""
    places = [f"p{it},Place {it},10.01,{60.01 + it * 0.04488:.5f}" for it in range(segments + 1)]
    (folder / "places.csv").write_text("\n".join(["id,name,lon,lat", *places]))
    arcs = [f"s{it},p{it},p{it + 1},{1 + it % 3}" for it in range(segments)]
    (folder / "line.csv").write_text("\n".join(["id,from,to,rock", *arcs]))
    rates = [f"--machine=trade{it}={2 + it % 2 * 4}*rock" for it in range(trades)]
    trip = ["--nodes", "places.csv", "--from", "p0", "--to", f"p{segments}", "--order", "fixed"]
    return ["solve", "line.csv", *trip, *rates, "--start-date", "2027-03-01"]


def test_a_client_reads_the_finish_first_and_the_search_last(report, tmp_path):
    page = report(*site(tmp_path, 3, 3), "--cost", "500000*rock", "--title", "North <line>")
    expect(page.locator("h1")).to_have_text("North <line>")
    expect(page.locator("header")).to_contain_text("Place 0 to Place 3 · 3 segments, 3 trades")
    assert tile(page, "finish") == ["Finish", "29 Apr 2027", "Thursday"]
    assert tile(page, "duration")[1:] == ["44 working days", "60 calendar days from 1 Mar 2027"]
    assert tile(page, "length")[1] == "15 km"
    assert tile(page, "cost")[1] == "3,000,000"
    assert page.locator("h2").all_inner_texts() == [
        "Route",
        "Along the route",
        "Schedule",
        "Time and location",
        "Crews",
        "Dates of the work",
        "Assumptions",
        "How the plan was found",
    ]
    assert rows(page, "stages")[1] == ["trade1", "1", "6*rock", "6 to 18", "36 working days"]
    expect(page.locator("#calendar")).to_contain_text("from Monday to Friday")
    expect(page.get_by_text("Lower bound", exact=True)).to_be_hidden()
    page.get_by_text("How the plan was found").click()
    expect(page.get_by_text("Lower bound", exact=True)).to_be_visible()


def test_each_crew_has_its_first_day_its_last_day_and_its_idle_days(report, tmp_path):
    page = report(*site(tmp_path, 3, 3), "--closed", "trade2=2027-03-22..2027-03-23")
    assert rows(page, "crews") == [
        ["trade0", "1 Mar 2027", "16 Mar 2027", "3", "12", "0", "0", "100%"],
        ["trade1 bottleneck", "3 Mar 2027", "21 Apr 2027", "3", "36", "0", "0", "100%"],
        ["trade2", "11 Mar 2027", "29 Apr 2027", "3", "12", "2", "22", "33%"],
    ]


@pytest.mark.parametrize(
    ("segments", "labels"),
    [(3, ["1 Mar 2027", "8 Mar", "15 Mar"]), (15, ["Mar 2027", "Apr 2027", "May 2027"])],
)
def test_a_date_axis_ticks_at_the_starts_of_weeks_or_months(report, tmp_path, segments, labels):
    page = report(*site(tmp_path, 3, segments))
    assert page.locator("#plot .at0 text").all_text_contents()[:3] == labels
    assert page.locator("#time-location .soft.end").all_text_contents()[:3] == labels


def cut_off(page):
    """The cells that reach past their cards, or whose contents reach past them."""
    is_cut = """cell => cell.scrollWidth > cell.clientWidth + 1 ||
      cell.getBoundingClientRect().right > cell.closest(".card").getBoundingClientRect().right"""
    texts = f"all => all.filter({is_cut}).map(cell => cell.textContent)"
    return page.eval_on_selector_all("td, th", texts)


@pytest.mark.parametrize("trades", [5, 7, 14])
def test_no_table_is_cut_off_on_a_screen_or_on_paper(report, tmp_path, trades):
    page = report(*site(tmp_path, trades, 30), "--working-hours", "08:00-08:30")
    shown = page.locator("#items tbody tr:visible")
    expect(shown).to_have_count(12)
    page.get_by_role("button", name="Show all 30 rows").click()
    expect(shown).to_have_count(30)
    for width in (1280, 768, 390):
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_function(f"() => document.documentElement.scrollWidth <= {width}")
        assert cut_off(page) == []
    expect(page.locator("#items")).to_contain_class("blocks")
    page.get_by_role("button", name="Show only 12 rows").click()

    # The width of A4 within the margins.
    page.set_viewport_size({"width": 710, "height": 1000})
    page.evaluate("new Promise(requestAnimationFrame)")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    expect(shown).to_have_count(30)
    assert cut_off(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 710


def test_alternatives_and_other_crews_are_compared(report, tmp_path):
    arcs = ["a,A,N,4,4,10", "b,N,Z,4,4,10", "c,A,S,5,4,8", "d,S,Z,5,4,8"]
    (tmp_path / "net.csv").write_text("\n".join(["id,from,to,dig,lay,price", *arcs]))
    trip = ["net.csv", "--from", "A", "--to", "Z", "--cost", "price", "--crews", "lay=2"]
    choices = ["--alternatives", "1", "--what-if", "crews", "--start-date", "2027-03-01"]
    page = report("solve", *trip, *choices)
    longer = "14 working days 2 working days longer"
    assert rows(page, "alternatives") == [
        ["Chosen route", "N", "16 Mar 2027", "12 working days", "20", "2", "–"],
        ["Alternative 1", "S", "18 Mar 2027", longer, "16", "2", "0%"],
    ]
    page.locator("#alternatives tr[data-item]").hover()
    expect(page.locator("#map path.alternative.lit")).to_have_count(1)
    same = "no change finish 16 Mar 2027"
    assert rows(page, "what-if") == [
        ["dig", "1", "4 working days sooner gains most finish 10 Mar 2027", "–"],
        ["lay", "2", same, same.replace("change", "change costs nothing")],
    ]


def test_a_segment_lights_up_its_job_and_the_reverse(report):
    page = report("solve", RAILWAY)
    assert tile(page, "duration") == ["Makespan", "179"]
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
    for words in ("Saltmere", "Mar 2027"):
        expect(chart).to_contain_text(words)
    expect(page.locator("#trades")).to_contain_text("bridges")
    stroke = chart.locator('[data-machine="1"] line[data-item="4"]')
    stroke.hover()
    assert lit(page) == {"4"}
    expect(page.locator("#map path.lit")).to_have_count(1)
    expect(page.locator("#plot rect.lit")).to_have_count(3)
    expect(page.locator("#tip")).to_contain_text(re.compile(r"bridges: .* 2027"))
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
    for words in ("the order of their list", "needs a setup", "holds its crew"):
        expect(page.locator("#rules")).to_contain_text(words)
    for kind, count in [("setup", 1), ("lag", 2), ("blocked", 2)]:
        expect(page.locator(f"#plot .{kind} rect")).to_have_count(count)
    page.locator("#plot .setup rect").hover()
    assert lit(page) == {"1"}
    expect(page.locator("#tip")).to_contain_text("paint: 11 – 12 (setup 3)")


def test_late_jobs_lead_and_each_crew_has_a_lane(report, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,cut,weld,due\nP,1,6,9\nQ,1,6,5\n")
    page = report("schedule", "jobs.csv", "--crews", "weld=2", "--due", "due", "--order", "fixed")
    assert tile(page, "late") == ["Late", "1 of 2 jobs", "by up to 3"]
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
