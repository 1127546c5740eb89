"""Where a command's result goes. The paths are checked before the work starts."""

from collections.abc import Iterable
from pathlib import Path

from rap_problems import InputError

from .._documents._reportable import PAGE_SUFFIXES
from .._reading import read_data
from .._results._saving import OUTPUT_SUFFIXES, Savable
from .._writing import check_output_path
from ._console import emit, tell


class Destinations:
    def __init__(
        self,
        as_json: bool,
        output: Path | None,
        report: Path | None,
        inputs: Iterable[str | Path | None],
    ) -> None:
        self._as_json, self._output, self._report = as_json, output, report
        if report:
            check_output_path(report, PAGE_SUFFIXES)
        if output:
            check_output_path(output, OUTPUT_SUFFIXES)
            if output.exists() and any(map(output.samefile, _files(inputs))):
                raise InputError(f"{output}: this file is an input; save to another name.")

    def send(self, result: Savable) -> None:
        """Save first, so that a closed pipe loses no file; and print even if saving fails."""
        try:
            for path, save in ((self._output, result.save), (self._report, result.report)):
                if path:
                    save(path)
        finally:
            emit(result, self._as_json)
        for path in filter(None, (self._output, self._report)):
            tell("saved", path)


def _files(inputs: Iterable[str | Path | None]) -> Iterable[Path]:
    """The inputs that are files, and the sheets that they name as their `table`."""
    for path in filter(Path.is_file, map(Path, filter(None, inputs))):
        yield path
        if path.suffix.lower() in (".toml", ".json"):
            table = read_data(path).get("table")
            if isinstance(table, str) and (path.parent / table).is_file():
                yield path.parent / table
