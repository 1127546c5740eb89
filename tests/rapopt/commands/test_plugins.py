"""Structures and algorithms from outside the project."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import pytest

PLUGIN = """
from pymoo.algorithms.soo.nonconvex.de import DE
from algorithms import register_algorithm
from rap_problems import RedundancyProblem, register_structure

print("a plug-in that talks")

@register_structure("two-of-three")
class TwoOfThree(RedundancyProblem):
    def system_availability(self, a):
        return a[0] * a[1] + a[0] * a[2] + a[1] * a[2] - 2 * a[0] * a[1] * a[2]

@register_algorithm("my-de")
def my_de(pop_size: int = 20, patience: float = float("inf")):
    return DE(pop_size=pop_size)
"""
PARTS = [(0.6, 2), (0.7, 3), (0.8, 4)]
PROBLEM = 'structure = "two-of-three"\ncrews = "ample"\n[limits]\ncost = 20\n' + "".join(
    f"[[subsystem]]\navailability = {up}\ncost = {cost}\n" for up, cost in PARTS
)


def best_by_enumeration():
    found = []
    for counts in itertools.product(range(1, 8), repeat=3):
        if sum(n * cost for n, (_, cost) in zip(counts, PARTS, strict=True)) <= 20:
            a, b, c = (1 - (1 - up) ** n for n, (up, _) in zip(counts, PARTS, strict=True))
            found.append(a * b * c + a * b * (1 - c) + a * (1 - b) * c + (1 - a) * b * c)
    return max(found)


@pytest.mark.parametrize(
    "algorithm", ["auto", "pso", "sa", "ga", "pso-classic", "sa-classic", "nsga2", "my-de"]
)
def test_a_structure_from_a_file_works_with_every_algorithm(run, algorithm):
    Path("mine.py").write_text(PLUGIN)
    Path("p.toml").write_text(PROBLEM)
    flags = ["-a", algorithm, "--evaluations", 1500, "--json"]
    data = run("solve", "p.toml", "--plugin", "mine.py", *flags).json
    assert data["availability"] == pytest.approx(best_by_enumeration(), rel=1e-12)
    assert data["status"] == ("optimal" if algorithm == "auto" else "feasible")


def test_exact_refuses_a_structure_that_it_cannot_prove(run):
    Path("mine.py").write_text(PLUGIN)
    Path("p.toml").write_text(PROBLEM)
    done = run("solve", "p.toml", "--plugin", "mine.py", "-a", "exact")
    assert done.status == 2 and "no exact solver for structure 'two-of-three'" in done.err


@pytest.mark.parametrize(
    ("code", "message"),
    [("x = 1\nraise KeyError('oh')", "KeyError: 'oh' (bad.py, line 2)"), ("def (", "line 1")],
)
def test_a_broken_plug_in_is_reported_with_its_line(run, code, message):
    Path("bad.py").write_text(code)
    done = run("algorithms", "--plugin", "bad.py")
    assert done.status == 2 and message in done.err and "Traceback" not in done.err


def test_an_installed_plug_in_comes_through_its_entry_point(tmp_path):
    (tmp_path / "mine.py").write_text(PLUGIN)
    (record := tmp_path / "mine-1.0.dist-info").mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text("[rapopt.plugins]\nmine = mine\nlost = no_such\n")
    done = subprocess.run(
        [sys.executable, "-m", "rapopt", "algorithms"],
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "my-de" in done.stdout and "plug-in 'lost' is left out" in done.stderr


@pytest.mark.parametrize("name", ["tuning", "algorithms"])
def test_a_file_that_hides_one_of_the_packages_is_named(tmp_path, name):
    (tmp_path / f"{name}.py").write_text("import rapopt\n")
    done = subprocess.run(
        [sys.executable, f"{name}.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert f"{name}.py hides rapopt's own package" in done.stderr


def test_a_structure_whose_two_formulas_disagree_is_refused(run):
    wrong = "    def system_unavailability(self, a, u):\n        return u[0] * u[1] * u[2]\n"
    Path("mine.py").write_text(
        PLUGIN.replace("\n@register_algorithm", f"{wrong}\n@register_algorithm")
    )
    Path("p.toml").write_text(PROBLEM)
    done = run("solve", "p.toml", "--plugin", "mine.py")
    assert done.status == 2 and "add up to 1" in done.err


DECLARING = """
from typing import Annotated
import numpy as np
from algorithms import Parameter, register_algorithm

@register_algorithm("mine")
def mine(rate: Annotated[float, Parameter({})] = 0.5): ...
"""


@pytest.mark.parametrize(
    "declared",
    ["search=5", "search='ab'", "search=(1,)", "search=(0, np.inf)", "search=(0, None)", "low='0'"],
)
def test_a_faulty_range_is_named_and_every_algorithm_is_still_listed(run, declared):
    Path("mine.py").write_text(DECLARING.format(declared))
    done = run("algorithms", "--plugin", "mine.py")
    assert done.status == 0 and "mine" in done.out and "pso-classic" in done.out
    assert done.err.startswith("warning: algorithm 'mine': rate declares ")
    assert done.err.count("warning") == 1
    listed = run("algorithms", "--plugin", "mine.py", "--json").json["algorithms"]
    assert listed["mine"]["parameters"]["rate"]["search"] is None


def test_a_range_of_numpy_numbers_and_a_help_that_is_no_text_are_listed(run):
    Path("mine.py").write_text(DECLARING.format("search=np.array([1, 7]), help=42"))
    assert "1 to 7      42" in run("algorithms", "--plugin", "mine.py").out
    listed = run("algorithms", "--plugin", "mine.py", "--json").json["algorithms"]
    assert listed["mine"]["parameters"]["rate"]["search"] == [1, 7]
