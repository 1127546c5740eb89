"""The 33 variants of Fyffe's benchmark, by `exact` and by RePyability's exact method.

    python benchmarks/fyffe.py [--rounds 1]

The two take turns on each weight limit, from their own description of the system to the proved
design, and must agree. Each variant counts with its least processor time over the rounds.
"""

import argparse
import itertools
import math
import sys
import time

from repyability import ComponentOption, NonRepairableRBD
from surpyval import FixedEventProbability
from timed_proof import timed_proof

from rap_problems import System
from rapopt._reading import load

WEIGHTS = range(159, 192)


def by_repyability(system: System) -> tuple[float, float]:
    """The best reliability, and the seconds that `allocate_redundancy` took."""
    names = [subsystem.name for subsystem in system.subsystems]
    # A node's own model is not used once it has options.
    models = {name: FixedEventProbability.from_params(0.1) for name in names}
    diagram = NonRepairableRBD(list(itertools.pairwise(["in", *names, "out"])), models)
    options = {
        subsystem.name: [
            ComponentOption(
                kind.name, kind.availability, {"cost": kind.cost, "weight": kind.weight}
            )
            for kind in subsystem.types
        ]
        for subsystem in system.subsystems
    }
    most = {subsystem.name: subsystem.max_components for subsystem in system.subsystems}
    started = time.process_time()
    best = diagram.allocate_redundancy(options, budget=dict(system.limits), max_units=most)
    return best.reliability, time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=1)
    rounds = parser.parse_args().rounds
    ours, theirs = dict.fromkeys(WEIGHTS, math.inf), dict.fromkeys(WEIGHTS, math.inf)
    for _, weight in itertools.product(range(rounds), WEIGHTS):
        system = load("fyffe", limits={"weight": weight})
        run, seconds = timed_proof(system)
        reliability, their_seconds = by_repyability(system)
        if run.status != "optimal" or not math.isclose(math.exp(-run.value), reliability):
            sys.exit(f"weight {weight}: a loss of {run.value} against a reliability {reliability}.")
        ours[weight] = min(ours[weight], seconds)
        theirs[weight] = min(theirs[weight], their_seconds)
    ratios = [theirs[weight] / ours[weight] for weight in WEIGHTS]
    total, their_total = sum(ours.values()), sum(theirs.values())
    print(f"All {len(WEIGHTS)} variants agree.")
    print(f"exact {total:.3f} s, RePyability {their_total:.3f} s: {their_total / total:.1f} times.")
    print(f"By variant, {min(ratios):.1f} to {max(ratios):.1f} times.")


if __name__ == "__main__":
    main()
