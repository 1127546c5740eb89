"""Prove the 132 published network cases, beside the times that their authors published.

    python benchmarks/networks.py FOLDER

The cases are those of Feng, Chen, Che and Chu, "Exact MILP Models for Redundancy Allocation with
Mixed Components" (INFORMS Journal on Computing, 2025), and are not part of this project. FOLDER
holds them as problem files, and an expected.json that maps each file's name to its
`availability` and `published_seconds`. Those seconds are from other hardware.
"""

import argparse
import json
import math
import sys
from collections import defaultdict
from pathlib import Path

from timed_proof import timed_proof

from rapopt._reading import load


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    cases = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    by_size = defaultdict(list)
    for name, expected in cases.items():
        system = load(folder / name)
        run, seconds = timed_proof(system)
        if run.status != "optimal" or not math.isclose(
            math.exp(-run.value), expected["availability"], rel_tol=1e-9
        ):
            sys.exit(f"{name}: exact gave a loss of {run.value} ({run.status}).")
        by_size[len(system.subsystems)].append((seconds, expected["published_seconds"]))
    print(
        f"{'subsystems':>10}{'proved':>8}{'seconds':>9}{'slowest':>9}{'published':>12}{'ratio':>9}"
    )
    everything = [pair for pairs in by_size.values() for pair in pairs]
    for size, pairs in [*sorted(by_size.items()), ("all", everything)]:
        ours, theirs = zip(*pairs, strict=True)
        print(
            f"{size:>10}{len(ours):8}{sum(ours):9.2f}{max(ours):9.3f}{sum(theirs):12,.1f}"
            f"{sum(theirs) / sum(ours):9,.0f}"
        )


if __name__ == "__main__":
    main()
