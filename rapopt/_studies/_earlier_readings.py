"""Whether a problem of a study of release 1.0 or 1.1 was read from a file that is given now.

Those releases kept only the digest of a problem as they read it, which an edit changes, and a
better reader too. The stored runs tell the two apart.
"""

import math
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from algorithms._inner import AUTO, method_named, run_method
from rap_problems import InputError, RedundancyProblem
from rap_problems._inner import is_built_in, parse_system, score, space_of, to_data
from tuning._inner import Case, RunRecord, read_runs

from .._reading import read_data
from .._reading._file import SHEET_SUFFIXES
from .._reading._provenance import Provenance
from ._heading import Heading

# The keys that each release knew. It passed over a sheet's columns for any other.
_KEYS_OF_1_0 = """
    availability cost crews dormancy downtime_cost edges failure_distribution failure_rate
    failure_shape format horizon k limits max_components max_repairmen min_components min_repairmen
    mixing mtbf mttf mttr name objective paths pool repair_distribution repair_rate repair_shape
    repairman_cost repairman_uses shutoff standby structure subsystem target time_unit type uses
    volume weight
"""
_KEYS_OF_1_1 = f"""{_KEYS_OF_1_0}
    capacity common_cause common_cause_mttr demand group installed lead_time maintenance_interval
    maintenance_time max_stock measure members min_stock model mttf_error_factor mttr_error_factor
    parameters start_failure stock_cost stock_uses
"""
_SECONDS_FOR_A_PROOF = 10.0


class EarlierReadings:
    """What a study's folder shows of the problems that it keeps no sources of."""

    def __init__(self, folder: Path, heading: Heading) -> None:
        self._folder = folder
        self._keys = (_KEYS_OF_1_1 if heading.rapopt == "1.1.0" else _KEYS_OF_1_0).split()

    @property
    def digests(self) -> list[str]:
        return list(self._references)

    def was_read_as(self, digest: str, case: Case, provenance: Provenance) -> bool:
        """Whether the file of `case` seems to be the one that gave the stored problem `digest`."""
        if not provenance.files or (self._labels and case.label not in self._labels):
            return False
        is_sheet = any(file.suffix.lower() in SHEET_SUFFIXES for file in provenance.files)
        # Less the columns that were passed over, a sheet gives the stored figures to this day.
        with suppress(InputError, KeyError):
            reference = self._references[digest]
            problem = self._without_later_keys(case) if is_sheet else case.problem()
            if _rates_alike(problem, reference):
                return _has_same_optimum(problem, reference)
        # Or a misreading has been corrected, and the file is as it was when the study began.
        began = (self._folder / "study.json").stat().st_mtime
        is_unedited = all(file.stat().st_mtime <= began for file in provenance.files)
        is_all_in_file = not provenance.is_overridden and all(map(is_built_in, case.code))
        return is_sheet and is_unedited and is_all_in_file

    def _without_later_keys(self, case: Case) -> RedundancyProblem:
        def known(table: dict[str, Any]) -> dict[str, Any]:
            return {
                key: [*map(known, value)] if key in ("subsystem", "type") else value
                for key, value in table.items()
                if key in self._keys
            }

        return case.structure(parse_system(known(to_data(case.system)), case.label))

    @cached_property
    def _references(self) -> dict[str, RunRecord]:
        runs = read_runs(self._folder / "runs.jsonl")
        return {run.problem: run for run in runs if run.budget is None}

    @cached_property
    def _labels(self) -> list[str]:
        """The problems' names, which only a finished study has saved."""
        with suppress(InputError, KeyError, TypeError):
            result = read_data(self._folder / "result.json")
            if "rows" in result:
                return [row["problem"] for row in result["rows"]]
            verdicts = filter(None, [result["verdict"], result["test_verdict"]])
            return [label for verdict in verdicts for label in verdict["problems"]]
        return []


def _rates_alike(problem: RedundancyProblem, run: RunRecord) -> bool:
    if run.design is None:
        return False
    design = space_of(problem).encode(run.design)
    return _is_close(float(score(problem, design[None]).value[0]), run.value)


def _has_same_optimum(problem: RedundancyProblem, run: RunRecord) -> bool:
    """False if other limits, or other costs, are sure to give another."""
    assert run.design is not None
    if (score(problem, space_of(problem).encode(run.design)[None]).constraints > 0).any():
        return False
    if run.status != "optimal":
        return True
    again = run_method(problem, method_named(AUTO), 0, time_limit=_SECONDS_FOR_A_PROOF)
    return again.status != "optimal" or _is_close(again.value, run.value)


def _is_close(value: float | None, stored: float | None) -> bool:
    return value is not None and stored is not None and math.isclose(value, stored, rel_tol=1e-8)
