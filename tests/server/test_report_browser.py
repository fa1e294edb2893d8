"""The report in headless Chromium. Every page is opened from its file, and may log nothing and fetch nothing."""

import contextlib
import os
import re
import shutil

import pytest
from reports import HOSTILE, percent, priorities, tender
from runs import Runs

pytestmark = pytest.mark.full

# Chromium would otherwise call home by itself.
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


@pytest.fixture(scope="module")
def bid(tmp_path_factory):
    runs = Runs(tmp_path_factory.mktemp("bid"))
    words = [*tender(runs), *priorities(runs)]
    return runs.out / "report.html", runs.summary(*words, "--budget", 3500, "--report"), words


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = os.environ.get("MINSTATION_CHROMIUM") or shutil.which("chromium")
    assert program, "run `scripts/setup browser`, or name a Chromium in MINSTATION_CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@contextlib.contextmanager
def opened(browser, file, **device):
    with browser.new_context(reduced_motion="reduce", **device) as context:
        page, events = context.new_page(), []
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(error.message))
        page.on("request", lambda request: events.append(request.url))
        page.goto(file.as_uri())
        yield page
        assert page.evaluate("window.broken") is None
        assert events == [file.as_uri()]


@pytest.fixture
def page(browser, bid):
    with opened(browser, bid[0], **LAPTOP) as page:
        yield page


def docks(page):
    """As the reader sees them in the table, which the pins must agree with."""
    rows = page.locator("#docks tbody tr:visible")
    names = rows.locator("bdi").all_inner_texts()
    pins = page.locator(".pin:has(.badge:visible) bdi").all_text_contents()
    # A sortie along a straight shore has no area, and so would not count as visible.
    drawn = page.locator("g.flights g[data-key]").evaluate_all(
        "all => all.map((own) => [own, own.parentNode].every((group) => getComputedStyle(group).display !== 'none'))"
    )
    assert pins == names and sum(drawn) == len(names)
    prices = rows.locator("td:first-of-type").all_inner_texts()
    return list(zip(names, prices, rows.locator(".alone").all_inner_texts(), strict=True))


def docks_of(summary):
    return [(dock["name"], f"{dock['cost']:,.0f}", percent(dock["alone"])) for dock in summary["docks"]]


def sheet(page):
    return page.locator(".sheet").bounding_box()


def test_the_figures_are_those_of_the_json(page, bid):
    _, summary, _ = bid
    figures = [page.inner_text(f"#{name}") for name in ("count", "cost", "watched", "score")]
    shares = [percent(summary[name]) for name in ("watched", "score")]
    assert figures == [str(summary["stations"]), f"{summary['cost']:,.0f}", *shares]
    assert docks(page) == docks_of(summary)


def test_the_slider_shows_each_point_of_the_curve_with_its_docks(page, bid, tmp_path):
    _, summary, words = bid
    seen = {}
    for position in range(int(page.get_attribute("#budget", "max")) + 1):
        page.fill("#budget", str(position))
        count, cost, score = re.fullmatch(
            r"(\d+) docks? for (\S+) scores? (.*)\.", page.inner_text("#reading")
        ).groups()
        seen[int(count), float(cost.replace(",", "")), score] = docks(page)
    curve = [(point["docks"], point["cost"], percent(point["score"])) for point in summary["curve"]]
    assert len(curve) > 3 and {*curve, (summary["stations"], summary["cost"], percent(summary["score"]))} == set(seen)
    for point in curve[0], curve[-2]:
        assert seen[point] == docks_of(Runs(tmp_path).summary(*words, "--budget", point[1]))
    page.click(".banner button")
    assert docks(page) == docks_of(summary) and page.is_hidden(".banner")


def test_the_map_moves_by_mouse_and_keys_and_its_scale_follows(page):
    def metres_across():
        number, unit = page.inner_text(".scale.moving").split()
        bar = page.locator(".scale.moving").bounding_box()["width"]
        return float(number) * {"m": 1, "km": 1000}[unit] * sheet(page)["width"] / bar

    whole = sheet(page)
    # The island is 2226 m wide, and has a margin of 36 in 700 on each side.
    assert metres_across() == pytest.approx(2226.4 * 700 / 628, rel=0.01)
    page.mouse.move(1000, 300)
    page.mouse.wheel(0, -240)
    page.wait_for_function("width => document.querySelector('.sheet').offsetWidth > 1.9 * width", arg=whole["width"])
    near = sheet(page)
    assert (1000 - near["x"]) / near["width"] == pytest.approx((1000 - whole["x"]) / whole["width"], abs=0.002)
    assert metres_across() == pytest.approx(2226.4 * 700 / 628, rel=0.01)
    page.mouse.down()
    page.mouse.move(940, 340, steps=2)
    page.mouse.up()
    assert (sheet(page)["x"] - near["x"], sheet(page)["y"] - near["y"]) == pytest.approx((-60, 40), abs=1.5)
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("+")
    assert sheet(page)["width"] == pytest.approx(2 * near["width"], abs=1)
    page.keyboard.press("0")
    assert sheet(page) == pytest.approx(whole, abs=1)


def test_a_row_and_its_place_light_up_together_and_names_stay_text(page, bid):
    page.hover("#docks tr[data-key=d1]")
    assert page.locator(".sheet .lit").count() == page.locator(".sheet [data-key=d1]").count() == 3
    for index, dock in enumerate(bid[1]["docks"]):
        page.hover(f".pin[data-key=d{index}] .badge")
        assert page.locator("tr.lit bdi").inner_text() == page.inner_text("#tip b") == dock["name"]
    zone = page.locator("g.zones path").bounding_box()
    page.mouse.move(zone["x"] + 25, zone["y"] + 12)
    assert page.inner_text("#tip b") == page.locator("#zones tr.lit bdi").inner_text() == HOSTILE[3]

    whole = sheet(page)
    page.click("#zones tbody tr")
    zone, frame = (page.locator(name).bounding_box() for name in ("g.zones path", ".frame"))
    assert sheet(page)["width"] > 2 * whole["width"]
    assert zone["x"] + zone["width"] / 2 == pytest.approx(frame["x"] + frame["width"] / 2, abs=3)


def test_a_phone_needs_no_sideways_scrolling_and_two_fingers_zoom(browser, bid):
    with opened(browser, bid[0], **PHONE) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        page.locator(".frame").scroll_into_view_if_needed()
        whole, frame = sheet(page), page.locator(".frame").bounding_box()
        session = page.context.new_cdp_session(page)
        for kind, spread in ("touchStart", 30), ("touchMove", 60), ("touchMove", 90), ("touchEnd", None):
            fingers = [{"x": 180 + side * spread, "y": frame["y"] + 150, "id": side + 1} for side in (-1, 1) if spread]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        page.wait_for_function(
            "width => document.querySelector('.sheet').offsetWidth > 2.9 * width", arg=whole["width"]
        )


def test_without_scripts_the_answer_the_map_the_tables_and_the_switches_are_there(browser, bid):
    with opened(browser, bid[0], java_script_enabled=False, **LAPTOP) as page:
        assert docks(page) == docks_of(bid[1]) and page.is_hidden("#budget")
        for part in ".answer", "g.land", "g.zones", ".scale.whole", ".chart", ".points", "#blind", "#zones", "#idle":
            assert page.is_visible(part), part
        page.uncheck("#show-zones")
        assert page.is_hidden("g.zones") and page.is_visible("g.priorities")


def test_paper_is_a4_and_has_the_whole_map_however_it_was_left(page):
    page.press(".frame", "+")
    page.wait_for_function("() => document.querySelector('.sheet').style.transform.endsWith('scale(1)')")
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    assert 1 <= len(sizes) <= 3 and {(round(float(x)), round(float(y))) for x, y in sizes} == {(595, 842)}
    page.emulate_media(media="print")
    assert sheet(page)["height"] == pytest.approx(page.locator(".frame").bounding_box()["height"], abs=1)
    assert page.is_hidden("#budget") and page.is_hidden(".zoom")
