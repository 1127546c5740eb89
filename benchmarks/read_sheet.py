"""Show that reading a sheet takes time and memory in proportion to its rows.

    python benchmarks/read_sheet.py

Each size has twice the rows of the one before, so linear growth is a ratio of 2 or less, and
quadratic growth one of 4. The exit status is 1 if a row costs much more in the largest sheet than
in the smallest. A workbook's values are read in a second process, whose time counts and whose peak
memory has a column of its own where the system reports it.

Times are the processor's. The baseline, measured in turns with the reader, is the least that any
reader must do: it takes the cells from `csv` or calamine, knows the columns, and builds a `System`.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook

from rap_problems import System
from rapopt._reading import InputWarning, load
from rapopt._reading._sheets import _workbook
from rapopt._writing import Cell, csv_bytes, xlsx_bytes

SIZES = (1_250, 2_500, 5_000, 10_000)
REPEATS = 3
MOST_GROWTH_PER_ROW = 1.5
# Started from a small process, since on Linux a child's peak counts its parent's size.
PEAK_OF_CHILD = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def equipment_list(count: int) -> list[list[Cell]]:
    rng = random.Random(count)
    rows: list[list[Cell]] = [["Name", "k", "MTBF (days)", "MTTR (h)", "Cost", "Weight", "Power"]]
    for number in range(count):
        figures = [round(rng.uniform(1, 500), 2) for _ in range(5)]
        rows.append([f"Unit {number}", rng.randint(1, 4), *figures])
    return [*rows, ["limits", None, None, None, 1e9, 1e9, 1e9]]


def baseline(path: Path) -> System:
    if path.suffix == ".csv":
        rows: list[list[Any]] = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    else:
        rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    subsystems = []
    for name, *cells in rows[1:-1]:
        k, days, mttr, cost, weight, power = map(float, cells)
        rates = {"mtbf": days * 24, "mttr": mttr}
        uses = {"cost": cost, "weight": weight, "uses": {"power": power}}
        subsystems.append({"name": name, "k": k, **rates, **uses})
    limits = dict(zip(("cost", "weight", "power"), map(float, rows[-1][4:]), strict=True))
    return System.model_validate({"subsystem": subsystems, "limits": limits})


def seconds_of(read: Callable[[Path], System], path: Path) -> float:
    def used() -> float:
        return time.process_time() + os.times().children_user + os.times().children_system

    start = used()
    read(path)
    return used() - start


def peak_megabytes(path: Path) -> float:
    tracemalloc.start()
    load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def second_process_megabytes(path: Path) -> str:
    if path.suffix != ".xlsx" or sys.platform != "linux":
        return ""
    script = Path(_workbook.__file__).with_name("_values_script.py")
    command = [sys.executable, "-c", PEAK_OF_CHILD, sys.executable, "-P", str(script)]
    done = subprocess.run(command, input=path.read_bytes(), capture_output=True, check=True)
    return f"{int(done.stdout) * 1024 / 1e6:.1f}"


def grows_linearly(suffix: str, folder: Path) -> bool:
    figures: list[tuple[float, float]] = []
    for size in SIZES:
        rows, path = equipment_list(size), folder / f"{size}{suffix}"
        path.write_bytes(csv_bytes(rows) if suffix == ".csv" else xlsx_bytes({"Plant": rows}))
        turns = [(seconds_of(load, path), seconds_of(baseline, path)) for _ in range(REPEATS)]
        seconds, least = map(min, zip(*turns, strict=True))
        megabytes = peak_megabytes(path)
        slower, larger = (
            (f"{seconds / figures[-1][0]:.2f}", f"{megabytes / figures[-1][1]:.2f}")
            if figures
            else ("", "")
        )
        print(
            f"{suffix:6}{size:8,}{least:10.3f}{seconds:9.3f}{slower:>7}{megabytes:8.1f}{larger:>7}"
            f"{second_process_megabytes(path):>16}"
        )
        figures.append((seconds, megabytes))
    allowed = MOST_GROWTH_PER_ROW * SIZES[-1] / SIZES[0]
    return all(last / first <= allowed for first, last in zip(figures[0], figures[-1], strict=True))


def main() -> int:
    warnings.simplefilter("ignore", InputWarning)
    print("file      rows  baseline  seconds  ratio      MB  ratio  2nd process MB")
    with tempfile.TemporaryDirectory() as folder:
        verdicts = [grows_linearly(suffix, Path(folder)) for suffix in (".csv", ".xlsx")]
    print("Growth is linear." if all(verdicts) else "Growth is faster than linear.")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
