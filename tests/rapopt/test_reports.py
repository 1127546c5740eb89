"""Reports, as headless Chromium lays them out and prints them."""

import html
import itertools
import json
import os
import re
import shutil
import subprocess

import pytest

import rapopt
from rap_problems import System
from tests.cases import AWKWARD_NAMES, awkward_system, case
from tuning._secrets import without_password

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH")
QUIET = [
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
MEASURE = """<script>onload = () => { const page = document.documentElement, all = selector =>
  [...document.querySelectorAll(selector)];
document.body.textContent = JSON.stringify({
  overflow: page.scrollWidth - page.clientWidth,
  images: all("img").map(image => image.naturalWidth),
  scripts: all("script").length,
  uncaptioned: all("table").filter(table => !table.caption?.textContent).length,
  cards: all(".card").map(card => card.getBoundingClientRect().toJSON()),
  pointers: all(".pointer").length,
  spills: all(".card").filter(card => card.scrollWidth > card.clientWidth + 11).length,
  text: document.body.innerText,
}); }</script>"""


def browse(page, *flags):
    quiet = [*QUIET, "--no-first-run", f"--user-data-dir={page.parent / 'profile'}"]
    quiet += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [CHROMIUM, "--headless", "--disable-gpu", *quiet, *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()


def measured(result, folder):
    result.report(page := folder / "report.html")
    # Without its policy, which forbids the measuring script and would hide a failure to escape.
    source = re.sub(r"<meta http-equiv.*?>", "", page.read_text("utf-8"))
    page.write_text(source.replace("</head>", f"{MEASURE}</head>"), "utf-8")
    dom = browse(page, "--dump-dom", "--window-size=1000,800")
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))


def overlap(a, b):
    return min(a["right"], b["right"]) > max(a["left"], b["left"]) and min(
        a["bottom"], b["bottom"]
    ) > max(a["top"], b["top"])


def ladder(rungs):
    layers = [["in"], *([f"A{i}", f"B{i}"] for i in range(rungs)), ["out"]]
    edges = [edge for pair in itertools.pairwise(layers) for edge in itertools.product(*pair)]
    names = itertools.chain(*layers[1:-1])
    parts = [{"name": name, "mttf": 9, "mttr": 1, "max_components": 1} for name in names]
    return System(subsystems=parts, edges=edges)


def rated(groups, **keys):
    """One component for each member that is no group."""
    members = dict.fromkeys(member for _, _, *within in groups for member in within)
    parts = [name for name in members if name not in [name for name, *_ in groups]]
    system = System(
        subsystems=[{"name": name, "mttf": 9, "mttr": 1} for name in parts],
        groups=[{"name": name, "k": k, "members": within} for name, k, *within in groups],
        **keys,
    )
    return rapopt.evaluate(system, [1] * len(parts))


def trains(count):
    lines = [(f"Train {i}", None, f"Pump {i}", f"Filter {i}") for i in range(count)]
    return [*lines, ("Trains", count - 1, *(name for name, *_ in lines))]


RESULTS = {
    "40 trains": lambda: rated(trains(40)),
    "deep groups": lambda: rated([(f"G{i}", 1 + i % 2, f"P{i}", f"G{i + 1}") for i in range(60)]),
    "3 subsystems": lambda: rapopt.solve("jahromi-1"),
    "300 subsystems": lambda: rapopt.solve(case("scale/series-300.toml")),
    "bridge": lambda: rapopt.evaluate("bridge", design=rapopt.solve("bridge")),
    "long network": lambda: rapopt.solve(ladder(7)),
    "simulation": lambda: rapopt.simulate("pooled-plant", [1, 3, 2, 1], 1, precision=0.3),
    "sensitivity": lambda: rapopt.sensitivity("sizes", samples=20),
    "frontier": lambda: rapopt.frontier("plant"),
}


@needs_chromium
@pytest.mark.parametrize("name", RESULTS)
def test_a_report_fits_the_window_with_its_plots_and_a_card_for_each_subsystem(name, tmp_path):
    result = RESULTS[name]()
    seen = measured(result, tmp_path)
    assert (seen["overflow"], seen["spills"], seen["uncaptioned"]) == (0, 0, 0)
    assert seen["images"] and all(seen["images"])
    assert len(seen["cards"]) - seen["pointers"] == len(result.system.subsystems)
    assert not any(overlap(*pair) for pair in itertools.combinations(seen["cards"], 2))
    assert "Assumptions" in seen["text"] and f"rapopt {rapopt.__version__}" in seen["text"]


@needs_chromium
def test_a_vote_is_stacked_and_its_lines_run_from_left_to_right(tmp_path):
    seen = measured(rated(trains(3)), tmp_path)
    pumps, filters = seen["cards"][::2], seen["cards"][1::2]
    assert all(
        a["top"] == b["top"] and a["right"] < b["left"] for a, b in zip(pumps, filters, strict=True)
    )
    assert all(a["bottom"] < b["top"] for a, b in itertools.pairwise(pumps))
    # A train is up 0.9² of the time, and two of three 3·0.81² − 2·0.81³.
    assert "Trains 2 of 3 A = 0.90542 100.0% of downtime" in seen["text"]
    assert "Train 0 A = 0.8100 33.3% of downtime" in seen["text"]


@needs_chromium
@pytest.mark.parametrize(
    "network",
    [
        {"paths": [["<i>A"], ["B"]]},
        {"edges": [["in", "<i>A"], ["in", "B"], ["<i>A", "out"], ["B", "out"]]},
    ],
)
def test_a_network_of_groups_shows_each_member_and_marks_the_shared(network, tmp_path):
    groups = [("<i>A", None, "Pump A", "Bus"), ("B", None, "Pump B", "Bus")]
    seen = measured(rated(groups, **network), tmp_path)
    assert (seen["overflow"], seen["spills"]) == (0, 0)
    assert not any(overlap(*pair) for pair in itertools.combinations(seen["cards"], 2))
    assert "<i>A A = 0.81" in seen["text"] and seen["text"].splitlines().count("shared") == 2


def test_a_shared_group_is_drawn_in_full_only_once(tmp_path):
    # Spelt out, the last level would stand in 4,096 places.
    groups = [(f"{side}{i}", 1, f"A{i + 1}", f"B{i + 1}") for i in range(12) for side in "AB"]
    rated(groups).report(page := tmp_path / "report.html")
    assert page.read_text("utf-8").count('<div class="frame') == len(groups)


@needs_chromium
def test_awkward_names_stay_text_in_a_report(tmp_path):
    system = awkward_system()
    seen = measured(rapopt.evaluate(system, design=rapopt.solve(system)), tmp_path)
    assert seen["scripts"] == 1 and all(seen["images"])
    assert all(name in seen["text"] for name in AWKWARD_NAMES if name.isprintable())


@needs_chromium
def test_a_small_report_prints_on_two_pages_at_most(tmp_path):
    rapopt.solve("plant").report(page := tmp_path / "report.html")
    browse(page, f"--print-to-pdf={tmp_path / 'report.pdf'}")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "report.pdf").read_bytes())) in (1, 2)


def test_a_report_refers_to_nothing_outside_itself(tmp_path):
    rapopt.solve("bridge").report(page := tmp_path / "report.html")
    references = re.findall(r"""(?:src=|href=|url\()["']?(.{5})""", page.read_text("utf-8"))
    assert set(references) == {"data:", "#arro"}


@pytest.mark.parametrize(
    "text",
    [
        "postgresql://ann:s3cret@db/x",
        "--storage=mysql://ann:s3@c/ret@db/x",
        "pg://db/x?password=s3cret",
    ],
)
def test_a_password_is_left_out_of_the_command_that_a_report_shows(text):
    assert "s3" not in without_password(text) and "db/x" in without_password(text)
