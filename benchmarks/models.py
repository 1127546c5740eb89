"""How soon `exact` proves published problems that are written as users' models.

The baseline is HiGHS on a plain model of the same options. Both times include asking the model.

    python benchmarks/models.py
"""

import json
import math
import re
from pathlib import Path

from exact_series import plain_highs
from timed_proof import timed_proof

from rap_problems import SubsystemModel, System, register_model

ROOT = Path(__file__).parents[1]
RESOURCES = ("squares", "exponentials", "counts", "roots")


@register_model("nonlinear")
class Nonlinear(SubsystemModel):
    """Prasad and Kuo's subsystem, whose use of three of four resources is not linear."""

    row: tuple[float, ...]

    def unavailability(self, components: int) -> float:
        return self.row[0] ** components

    def usage(self, components: int) -> dict[str, float]:
        sizes = (components**2, math.exp(components / 2), components, math.sqrt(components))
        return {r: c * size for r, c, size in zip(RESOURCES, self.row[1:], sizes, strict=True)}


def problems() -> list[tuple[str, System, float]]:
    """Each problem's label, system and known optimum."""
    manual = (ROOT / "docs/extending.md").read_text("utf-8")
    exec(re.findall(r"# strategy.py\n(.*?)```", manual, re.DOTALL)[0], {"__name__": __name__})
    coit, prasad_kuo = (
        json.loads((ROOT / f"tests/data/models/{name}.json").read_text("utf-8"))
        for name in ("coit", "prasad-kuo")
    )
    found = []
    for strategies, key in ((["cold"], "cold_only"), (["active", "cold"], "with_choice")):
        rows = [{"parameters": {"makes": m, "strategies": strategies}} for m in coit["subsystems"]]
        system = System(model="strategy", limits=coit["limits"], subsystems=rows)
        found.append((f"Coit, {' or '.join(strategies)}", system, coit[f"optimum_{key}"]))
    for case in prasad_kuo["instances"]:
        rows = [{"parameters": {"row": row}} for row in prasad_kuo["rows"][: case["m"]]]
        limits = dict(zip(RESOURCES, case["limits"], strict=True))
        system = System(model="nonlinear", limits=limits, subsystems=rows)
        found.append((f"Prasad and Kuo, {case['m']}", system, case["optimum"]))
    return found


def main() -> None:
    print(f"{'problem':24}{'exact, s':>10}{'HiGHS, s':>10}{'ratio':>8}")
    for label, system, optimum in problems():
        run, ours = min((timed_proof(system) for _ in range(3)), key=lambda pair: pair[1])
        if run.status != "optimal" or not math.isclose(math.exp(-run.value), optimum, rel_tol=1e-9):
            raise SystemExit(f"{label}: exact gave {math.exp(-run.value)} ({run.status}).")
        theirs = min(plain_highs(system, 60)[1] for _ in range(3))
        print(f"{label:24}{ours:10.3f}{theirs:10.3f}{theirs / ours:8.1f}")


if __name__ == "__main__":
    main()
