"""How far proofs reach on generated networks, and what is known at the time limit beyond that.

    python benchmarks/network_reach.py [--sizes 15 20 30] [--seeds 2] [--time-limit 60]

Where there is no proof, `ils` gets a quarter of the time limit, and its loss is given as a
multiple of that of the design from `exact`.
"""

import argparse

from generated import network_system
from timed_proof import timed_proof

from algorithms._core import relative_gap
from algorithms._running import method_named, run_method
from rap_problems import make_problem


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="*", default=(15, 20, 30))
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args()
    print(f"{'network':16}{'status':>9}{'seconds':>9}{'loss':>9}{'gap':>8}{'ils':>7}")
    for size in options.sizes:
        for seed in range(options.seeds):
            system = network_system(size, seed)
            run, seconds = timed_proof(system, options.time_limit)
            gap, versus = relative_gap(run.value, run.bound), ""
            if run.status != "optimal":
                searched = run_method(
                    make_problem(system), method_named("ils"), seed, 10**9, options.time_limit / 4
                )
                versus = f"{searched.value / run.value:.3f}"
            print(
                f"{system.name:16}{run.status:>9}{seconds:9.2f}{run.value:9.5f}{gap:8.1%}{versus:>7}",
                flush=True,
            )


if __name__ == "__main__":
    main()
