"""The time of the whole `rapopt reproduce` command, from an empty folder to its report.

python benchmarks/reproduce_time.py [--jobs 2] [--runs 100] [--out DIR]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--runs", default="100")
    parser.add_argument("--out", type=Path, help="a new folder to keep the study in")
    options = parser.parse_args()
    if options.out and options.out.exists():
        parser.error("--out must be new, or the study would resume and take no time")
    with tempfile.TemporaryDirectory() as scratch:
        flags = ["--jobs", options.jobs, "--runs", options.runs, "--out", options.out or scratch]
        start = time.perf_counter()
        output = subprocess.check_output(
            [sys.executable, "-m", "rapopt", "reproduce", "--json", *flags]
        )
        seconds = time.perf_counter() - start
    result = json.loads(output)
    print(f"{seconds:.0f} s with {options.jobs} jobs on {os.cpu_count()} cores")
    print(result["conclusion"])
    for name in dict.fromkeys(row["algorithm"] for row in result["rows"]):
        rows = [row for row in result["rows"] if row["algorithm"] == name]
        hits, feasible = ([row[key] for row in rows] for key in ("hits", "feasible"))
        print(f"{name:12} hits {hits}, feasible {feasible}, of {result['runs']}")


if __name__ == "__main__":
    main()
