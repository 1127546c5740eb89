"""Whole jobs in the workbench, with a real keyboard, mouse and clipboard, at 1280 by 720."""

import json
import re

import pytest
from playwright.sync_api import expect, sync_playwright

import rapopt
from tests.rapopt.test_reports import CHROMIUM, QUIET, needs_chromium
from tests.workbench import workbench

pytestmark = needs_chromium
expect.set_options(timeout=20_000)

# As Excel copies it: with Windows line ends, a last one too, and quotes around a cell of two lines.
COPIED = (
    "Equipment\tInstalled\tLife\tMTTR (h)\tCost\tRemarks\r\n"
    'Pump\t1\t10\tten\t30\t"from the\r\nvendor"\r\n'
    '3" valve\t1\t40\t10\t5\t\r\n'
)
# One of each is down 1 - (240 / 250) (960 / 970) of the time.
AS_IT_STANDS = "437.1 hours a year"
MARKUP = '<img src=x onerror="document.title=1">'


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def page(browser):
    context = browser.new_context(
        viewport={"width": 1280, "height": 720}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults, hosts = context.new_page(), [], set()
    page.on("pageerror", faults.append)
    page.on("request", lambda request: hosts.update(re.findall("//([^:/]+)", request.url)[:1]))
    yield page
    context.close()
    assert (faults, hosts) == ([], {"127.0.0.1"})


def visit(page, address):
    page.goto(address)
    expect(page.locator("#cell")).to_be_focused()


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def type_fields(page, *texts):
    for text in texts[:-1]:
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.type(texts[-1] + "\n")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def cell(page, text):
    return page.get_by_role("cell", name=text, exact=True)


def run(page, tab):
    """The report that the tab's command gives."""
    page.get_by_role("tab", name=tab).click()
    page.click("#run")
    expect(page.locator("#job")).to_be_visible()
    expect(page.locator("#job")).to_be_hidden()
    expect(page.locator("#failure")).to_be_hidden()
    return page.frame_locator("#answer iframe")


def downloaded(page, name, folder):
    with page.expect_download() as download:
        press(page, name)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_a_whole_study_from_a_paste_to_the_files_that_are_handed_over(page, tmp_path):
    with workbench(tmp_path) as address:
        visit(page, address)
        paste(page, COPIED)
        page.get_by_role("button", name="C unused").click()
        page.get_by_label("Read it as").select_option("mttf")
        page.get_by_label("Unit", exact=True).fill("days")
        page.keyboard.press("Enter")
        expect(cell(page, "ten")).to_have_attribute("title", re.compile("D2.*must be a number"))
        cell(page, "ten").click()
        page.keyboard.type("10\n")
        expect(page.locator("#rating")).to_contain_text(AS_IT_STANDS)
        expect(page.locator("#heads")).to_contain_text("mttf (days)")

        page.get_by_label("Budget").fill("40")
        page.keyboard.press("Enter")
        report = run(page, "Solve")
        expect(report.locator(".answer")).to_contain_text("Add 3 components")
        shown = json.loads(downloaded(page, "JSON", tmp_path).read_text())
        assert [each["components"] for each in shown["design"]] == [2, 3]
        assert "from the vendor" in downloaded(page, "report", tmp_path).read_text("utf-8")
        press(page, "Download sheet…")
        again = rapopt.solve(downloaded(page, "Download", tmp_path))
        assert again.to_dict()["design"] == shown["design"]

        run(page, "Frontier").get_by_role("radio").last.press("ArrowRight")
        expect(page.locator("#about")).to_contain_text("Design 1 of the frontier")
        expect(run(page, "Rate").locator(".answer")).to_contain_text(AS_IT_STANDS)
        page.get_by_role("tab", name="How sure").click()
        page.get_by_label("Seconds").fill("1")
        expect(run(page, "How sure").locator("body")).to_contain_text("error factor")

        press(page, "Keep as a concept…")
        page.keyboard.type(f"{MARKUP}\n")
        expect(page.locator("#concepts")).to_contain_text(MARKUP)
        press(page, "Add a train or a vote…")
        type_fields(page, "Line", " ", " ", "", "2")
        # Two such lines are both down (1 - 240/250 · 960/970)² of the time.
        expect(page.locator("#rating")).to_contain_text("21.81 hours a year")
        expect(page.locator("#outdated")).to_be_visible()
        page.get_by_role("tab", name="Diagram").click()
        diagram = page.frame_locator("#diagram iframe")
        expect(diagram.locator(".frame")).to_contain_text("1 of 2 copies")
        page.get_by_role("tab", name="Concepts").click()
        page.get_by_label("As they stand").check()
        compared = run(page, "Concepts").locator("table").first
        for text in (MARKUP, "437", "21.8"):
            expect(compared).to_contain_text(text)

        press(page, "Undo")
        page.get_by_role("tab", name="Solve").click()
        expect(page.locator("#outdated")).to_be_hidden()
        assert page.title() == "rapopt workbench"
        assert page.evaluate("document.documentElement.scrollHeight") == 720


def test_edits_outlast_a_reload_and_a_restart_and_leave_the_file_alone(page, tmp_path):
    text = "Name,Installed,MTBF,MTTR\nPump,1,240,10\n"
    (sheet := tmp_path / "mine.csv").write_text(text)
    with workbench(tmp_path, sheet) as address:
        visit(page, address)
        expect(page.locator("#rating")).to_contain_text("350.4 hours")
        page.keyboard.press("ArrowDown")
        press(page, "Add row")
        page.keyboard.type("Val")
        paste(page, "ve")
        type_fields(page, "", "1", "960", "10")
        expect(page.locator("#cell")).to_have_attribute("aria-label", "Cell A4, Name")
        expect(page.locator("#rating")).to_contain_text(AS_IT_STANDS)
        page.keyboard.press("End")
        press(page, "Remove column")
        expect(page.locator("#messages")).to_contain_text("no column gives mttr")
        page.keyboard.press("Control+z")
        expect(page.locator("#rating")).to_contain_text(AS_IT_STANDS)
        page.reload()
        expect(cell(page, "Valve")).to_be_visible()
    with workbench(tmp_path, sheet) as address:
        visit(page, address)
        expect(page.locator("#rating")).to_contain_text(AS_IT_STANDS)
        expect(page.get_by_role("alert").first).to_contain_text("your earlier edits")

        press(page, "New")
        rows = "".join(f"Part {number}\t1\t999990\t10\n" for number in range(300))
        paste(page, "Name\tInstalled\tMTBF\tMTTR\n" + rows)
        # 1 - (1 - 1e-5)³⁰⁰ of a year.
        expect(page.locator("#rating")).to_contain_text("26.24 hours")
        page.keyboard.press("Control+End")
        expect(page.locator("#cell")).to_have_attribute("aria-label", "Cell D301, MTTR")

        page.set_input_files("#file", sheet)
        expect(page.locator("#rating")).to_contain_text("350.4 hours")
        # Undo goes back to the sheet that the upload replaced, also after a reload.
        for hours in ("26.24 hours", "350.4 hours"):
            page.reload()
            press(page, "Undo")
            expect(page.locator("#rating")).to_contain_text(hours)

        # A window that has missed an edit takes it over, and runs nothing on what it did not show.
        start = page.request.get(address + "start").json()
        edit = {"draft": {**start["draft"], "name": "theirs"}, "version": start["version"]}
        page.request.put(address + "draft", data=edit)
        page.get_by_role("tab", name="Simulate").click()
        page.click("#run")
        expect(page.locator("#notice")).to_contain_text("Another window")
        expect(page.locator("h1")).to_contain_text("theirs")

        page.get_by_role("tab", name="Simulate").click()
        page.get_by_label("Precision").fill("0.01")
        page.click("#run")
        expect(page.locator("progress")).to_have_attribute("value", re.compile("."))
        press(page, "Stop")
        expect(page.frame_locator("#answer iframe").locator("body")).to_contain_text("interrupted")
        expect(page.locator("#stopped")).to_be_visible()
    assert sheet.read_text() == text
