"""How soon the workbench shows an edit in its grid, and the new rating.

Chromium types a new MTTF into a generated register with trains and one crew. The baseline is
`rapopt evaluate` on the same sheet. Times are by the clock, as medians of nine edits.

    python benchmarks/workbench.py
"""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from plants import FIRST_JUDGING_SEED, register
from playwright.sync_api import Page, sync_playwright

from rapopt._writing import write_problem

RAPOPT = [sys.executable, "-m", "rapopt"]
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
RATED = "document.querySelector('#rating:not(.outdated) b')"


def edits(page: Page) -> tuple[list[float], list[float]]:
    """The seconds until each edit is in the grid, and until its rating is there."""
    page.wait_for_function(f"() => {RATED}")
    page.get_by_role("cell", name="mttf", exact=True).click()
    page.keyboard.press("ArrowDown")
    shown, rated = [], []
    for life in map(str, range(1001, 1010)):
        page.keyboard.type(life)
        started = time.perf_counter()
        page.keyboard.press("Enter")
        page.get_by_role("cell", name=life, exact=True).wait_for()
        shown.append(time.perf_counter() - started)
        page.wait_for_function(f"() => {RATED}")
        rated.append(time.perf_counter() - started)
    return shown, rated


def measure(page: Page, rows: int, folder: Path) -> None:
    write_problem(register(rows, FIRST_JUDGING_SEED), None, sheet := folder / f"{rows}.csv")
    started = time.perf_counter()
    subprocess.run([*RAPOPT, "evaluate", sheet], capture_output=True, check=True)
    baseline = time.perf_counter() - started
    at_home = {**os.environ, "HOME": str(folder), "XDG_CONFIG_HOME": str(folder)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with subprocess.Popen([*RAPOPT, "ui", sheet, "--no-browser"], env=at_home, **pipes) as server:
        try:
            page.goto(server.stdout.readline())
            shown, rated = edits(page)
        finally:
            server.send_signal(signal.SIGINT)
    print(
        f"{rows:5} {median(shown):9.2f} {median(rated):9.2f} {max(rated):8.2f} {baseline:9.2f}"
        f" {baseline / median(rated):6.1f}"
    )


if __name__ == "__main__":
    print(" rows  shown, s  rated, s  longest  evaluate  ratio")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        for rows in (30, 1000):
            measure(browser.new_page(viewport={"width": 1280, "height": 720}), rows, Path(folder))
