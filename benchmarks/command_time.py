"""The whole of `rapopt solve jahromi-2`, beside a Python that only imports what it builds on.

    python benchmarks/command_time.py [--rounds 15]

The commands take turns, and each is timed by the clock, from its start to its exit. A first
round is not counted: it compiles the bytecode that an installed package would have.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time

SOLVE = [shutil.which("rapopt", path=sysconfig.get_path("scripts")), "solve", "jahromi-2"]
IMPORTS = "import numpy, highspy, pymoo.core.problem, pydantic.main, rich.table, typer"
COMMANDS = {
    "importing the libraries": [sys.executable, "-c", IMPORTS],
    "rapopt solve jahromi-2": SOLVE,
    "the same with --json": [*SOLVE, "--json"],
}


def seconds_of(command: list[str]) -> float:
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=15)
    count = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as cache:
        os.environ.update(PYTHONPYCACHEPREFIX=cache, PYTHONDONTWRITEBYTECODE="")
        _, *rounds = ([*map(seconds_of, COMMANDS.values())] for _ in range(count + 1))
    baseline = statistics.median(times[0] for times in rounds)
    print(f"{'command':26}{'median s':>9}{'least s':>9}{'ratio':>7}")
    for name, times in zip(COMMANDS, zip(*rounds, strict=True), strict=True):
        median = statistics.median(times)
        print(f"{name:26}{median:9.3f}{min(times):9.3f}{median / baseline:7.2f}")


if __name__ == "__main__":
    main()
