"""Choosing a point in a frontier's report, with a real mouse and keyboard and no scripts."""

import pytest
from playwright.sync_api import sync_playwright

import rapopt
from tests.cases import AWKWARD_NAMES, awkward_system
from tests.rapopt.test_reports import CHROMIUM, QUIET, needs_chromium

pytestmark = needs_chromium


@pytest.fixture(scope="module")
def frontier():
    return rapopt.frontier(awkward_system())


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def page(browser, frontier, tmp_path):
    frontier.report(tmp_path / "frontier.html")
    page = browser.new_page(java_script_enabled=False, viewport={"width": 1000, "height": 1400})
    page.goto((tmp_path / "frontier.html").as_uri())
    yield page
    page.close()


def shown(page):
    return page.locator(".picked:visible").inner_text()


def centre(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_keys_step_through_the_designs_and_their_changes(page, frontier):
    # Each of the five designs has one component more than the one before.
    assert shown(page).startswith("Design 5 of 5: cost 10,")
    page.keyboard.press("Tab")
    for number in (4, 3, 2):
        page.keyboard.press("ArrowLeft")
        before, after = (point.design.components for point in frontier.points[number - 2 : number])
        rows = page.locator(".picked:visible tbody tr").all_inner_texts()
        assert shown(page).startswith(f"Design {number} of 5: cost {number + 5},")
        for row, old, new in zip(rows, before, after, strict=True):
            assert f"\t{new} component" in row and ("1 more component" in row) == (new > old)
    assert all(name in shown(page) for name in AWKWARD_NAMES if name.isprintable())
    assert page.locator("script, .picked img, .picked b").count() == 0


def test_a_click_on_a_point_chooses_it_and_rings_it(page):
    page.keyboard.press("Tab")
    places = []
    for _ in range(5):
        page.keyboard.press("ArrowRight")
        places.append(centre(page.locator(".picker > i:visible")))
    # The plot's points go to the right and down, as the cost rises and the downtime falls.
    assert places == sorted(places) == sorted(places, key=lambda place: place[1])
    for number in (2, 1, 4):
        page.mouse.click(*places[number - 1])
        assert shown(page).startswith(f"Design {number} of 5")


def test_in_print_it_has_every_design_and_no_hint(page):
    page.emulate_media(media="print")
    assert not page.locator(".hint").is_visible()
    assert page.locator("section:has(h2:text-is('Designs')) tbody tr:visible").count() == 5
