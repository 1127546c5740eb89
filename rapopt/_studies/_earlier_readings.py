"""Whether a problem of a study of release 1.0 or 1.1 was read from a file that is given now.

Those releases kept only the digest of a problem as they read it, which an edit changes, and a
better reader too. What else the folder holds must tell the two apart.

A file is the same if:

- read as that release read it, it has that digest;
- or, for 1.0, it gives the stored optimum, and the study's report names no other file or flags;
- or it is a sheet that is older than the study, and the report names it. For a study with no report
  of a command, the user must give --out, and the reader must have a note on the sheet.
"""

import html
import math
import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from algorithms._running import AUTO, method_named, run_method
from rap_problems import InputError, RedundancyProblem, System
from rap_problems._core import is_built_in
from rap_problems._description import parse_system, to_data
from rap_problems._problem import score, space_of
from tuning._runs import Case, RunRecord, case_of, read_runs

from .._reading import read_data
from .._reading._file import SHEET_SUFFIXES
from .._reading._load import RELEASES
from .._reading._provenance import Provenance
from ._manifest import Manifest
from ._request import folder_name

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
_OVERRIDING_FLAG = "--(limit|objective|target|crews|shutoff|measure|column|skip-incomplete)(=.*)?"
_SECONDS_FOR_A_PROOF = 10.0


class EarlierReadings:
    """What a study's folder shows of the problems that it keeps no sources of."""

    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self._folder, self._is_of_1_0 = folder, manifest.rapopt != "1.1.0"
        self._is_named_by_user = folder.name != folder_name(manifest.identity)
        self._keys = (_KEYS_OF_1_0 if self._is_of_1_0 else _KEYS_OF_1_1).split()

    @property
    def digests(self) -> list[str]:
        return list(self._references)

    def was_read_as(self, digest: str, case: Case, provenance: Provenance) -> bool:
        """Whether the file of `case` seems to be the one that gave the stored problem `digest`."""
        if not provenance.files:
            return False
        is_sheet = any(file.suffix.lower() in SHEET_SUFFIXES for file in provenance.files)
        problem = None
        for system in self._readings(case, provenance):
            with suppress(InputError):
                problem = self._as_read_then(case, system) if is_sheet else case.problem()
                unnamed = self._as_read_then(case, system, is_named=False) if is_sheet else problem
                if digest in (case_of("", problem).digest, case_of("", unnamed).digest):
                    return True
        if self._is_of_another_command(case, provenance):
            return False
        # Release 1.0 also read some names otherwise, such as one with a no-break space.
        reference = self._references.get(digest)
        with suppress(InputError):
            if self._is_of_1_0 and problem and reference and _has_as_optimum(problem, reference):
                return True
        # A misreading may have been corrected, if the sheet is as it was when the study began.
        began = (self._folder / "study.json").stat().st_mtime
        is_unedited = all(file.stat().st_mtime <= began for file in provenance.files)
        # Without the command, the user must have named the folder, and the reader have a remark.
        is_this_file = self._command or (self._is_named_by_user and provenance.warnings)
        is_all_in_file = not provenance.is_overridden and all(map(is_built_in, case.code))
        return bool(is_sheet and is_unedited and is_this_file and is_all_in_file)

    def _readings(self, case: Case, provenance: Provenance) -> Iterator[System]:
        """Today's reading, and then that of each release up to the study's."""
        yield case.system
        if provenance.as_released:
            for release in RELEASES if self._is_of_1_0 else RELEASES[:1]:
                with suppress(InputError):
                    yield provenance.as_released(release)

    def _as_read_then(self, case: Case, system: System, is_named: bool = True) -> RedundancyProblem:
        """A sheet's problem, less the columns that the study's release passed over."""

        def known(table: dict[str, Any]) -> dict[str, Any]:
            return {
                key: [*map(known, value)] if key in ("subsystem", "type") else value
                for key, value in table.items()
                if key in self._keys
            }

        data = known(to_data(system))
        if not is_named:
            data["subsystem"] = [row | {"name": None} for row in data["subsystem"]]
        return case.structure(parse_system(data, case.label))

    def _is_of_another_command(self, case: Case, provenance: Provenance) -> bool:
        """Whether a finished study shows that it was given another file, or other flags."""
        if self._labels and case.label not in self._labels:
            return True
        if self._command is None:
            return False
        # The command may have been given in another folder, so the ends of the paths must agree.
        file = provenance.files[0].parts
        paths = [Path(word.removeprefix("--test=")).parts for word in self._command]
        ends = [tuple(part for part in path if part != "..") for path in paths]
        is_named = any(end and file[-len(end) :] == end for end in ends)
        is_overridden = any(re.fullmatch(_OVERRIDING_FLAG, word) for word in self._command)
        return not is_named or is_overridden != provenance.is_overridden

    @cached_property
    def _command(self) -> list[str] | None:
        """The words of the command that finished the study, if it was one, as its report has it."""
        with suppress(OSError, ValueError):
            page = (self._folder / "report.html").read_text("utf-8")
            if found := re.search("by <code>(rapopt .*?)</code>", page):
                return shlex.split(html.unescape(found[1]))
        return None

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


def _has_as_optimum(problem: RedundancyProblem, run: RunRecord) -> bool:
    """Whether the run's design has its stored value, is feasible, and is not known to be beaten."""
    if run.design is None:
        return False
    scores = score(problem, space_of(problem).encode(run.design)[None])
    if (scores.constraints > 0).any() or not _is_close(float(scores.value[0]), run.value):
        return False
    if run.status != "optimal":
        return True
    again = run_method(problem, method_named(AUTO), 0, time_limit=_SECONDS_FOR_A_PROOF)
    return again.status != "optimal" or _is_close(again.value, run.value)


def _is_close(value: float | None, stored: float | None) -> bool:
    return value is not None and stored is not None and math.isclose(value, stored, rel_tol=1e-8)
