"""The front of three objectives: the exact listing, and the searches' share of its hypervolume.

    python benchmarks/several_objectives.py

The baselines are random designs, and pymoo's own swarm with our sampling and repair.
"""

import time

from pymoo.algorithms.moo.cmopso import CMOPSO

import rapopt
from algorithms import FeasibleSampling, LimitRepair, register_algorithm

RESOURCES = ["cost", "weight"]


@register_algorithm("pymoo's CMOPSO")
def baseline():
    return CMOPSO(sampling=FeasibleSampling(), repair=LimitRepair())


if __name__ == "__main__":
    start = time.process_time()
    front = rapopt.frontier("taboada-coit", RESOURCES, points=10_000)
    print(f"{len(front.points):,} designs, listed and rated in {time.process_time() - start:.1f} s")
    algorithms = ["exact", "nsga2", "mopso", "pymoo's CMOPSO", "random"]
    print(
        rapopt.compare("taboada-coit", algorithms, runs=11, evaluations=20_000, resource=RESOURCES)
    )
