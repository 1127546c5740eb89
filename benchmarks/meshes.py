"""How soon a mesh of sites and two-way links is evaluated, or refused, from a shuffled file.

    python benchmarks/meshes.py [--seeds 3]

The baseline builds the diagram by joining those of the ways to the sink, in the file's order and
in those of two walks, with up to a million steps each. It is timed on the first seed.
"""

import argparse
import time
from contextlib import suppress
from functools import partial

from plants import FIRST_JUDGING_SEED, backbone_links, grid_links, mesh, random_links

import rapopt
from rap_problems import InputError, System
from rap_problems._structures import build_diagram, read_graph
from rap_problems._structures._small_diagram import _natural_orders

MESHES = {
    "grid of 5 by 5": lambda seed: grid_links(5, 5),
    "grid of 6 by 6": lambda seed: grid_links(6, 6),
    "backbone, 39 + 61": partial(backbone_links, 39, 61),
    "backbone, 30 + 70": partial(backbone_links, 30, 70),
    "backbone, 50 + 88": partial(backbone_links, 50, 88),
    "random chords, 40 + 60": partial(random_links, 40, 60),
    "random chords, 30 + 70": partial(random_links, 30, 70),
    "random chords, 100 + 300": partial(random_links, 100, 300),
}


def evaluated(system: System) -> tuple[bool, float]:
    """Whether `evaluate` gives a figure, and the processor seconds until it does or refuses."""
    started = time.process_time()
    with suppress(InputError):
        rapopt.evaluate(system, [1] * len(system.subsystems))
        return True, time.process_time() - started
    return False, time.process_time() - started


def by_joining(system: System) -> str:
    graph, started = read_graph(system), time.process_time()
    for order in _natural_orders(graph):
        with suppress(InputError):
            build_diagram(graph, order)
            return f"{time.process_time() - started:.1f} s"
    return f"refused in {time.process_time() - started:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=3)
    seeds = range(FIRST_JUDGING_SEED, FIRST_JUDGING_SEED + parser.parse_args().seeds)
    evaluated(mesh(grid_links(2, 2), 0))  # The imports are no part of an evaluation.
    print(f"{'sites + links':26}{'evaluated':>10}{'most s':>8}  by joining")
    for label, links_of in MESHES.items():
        systems = [mesh(links_of(seed), seed) for seed in seeds]
        done, seconds = zip(*map(evaluated, systems), strict=True)
        print(
            f"{label:26}{sum(done):8}/{len(done)}{max(seconds):8.2f}  {by_joining(systems[0])}",
            flush=True,
        )


if __name__ == "__main__":
    main()
