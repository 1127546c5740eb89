"""Where a command's result goes. The paths are checked before the work starts."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from .._reading import read_data
from .._reading._file import sheet_path
from .._results._reportable import PAGE_SUFFIXES
from .._results._savable import OUTPUT_SUFFIXES, Savable
from .._writing import check_output_path, refuse_input
from ._console import emit, tell


class Destinations:
    """The terminal and the files that a command's result is sent to."""

    def __init__(
        self,
        as_json: bool,
        output: Path | None,
        report: Path | None,
        inputs: Sequence[str | Path | None],
    ) -> None:
        self._as_json, self._output, self._report = as_json, output, report
        if report:
            check_output_path(report, PAGE_SUFFIXES)
        if output:
            check_output_path(output, OUTPUT_SUFFIXES)
        for path in filter(Path.exists, filter(None, (output, report))):
            refuse_input(path, _files(inputs))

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
            if isinstance(table, str):
                yield sheet_path(table, path)
