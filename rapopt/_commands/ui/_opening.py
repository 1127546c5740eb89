"""A draft from an example, from an upload, or from the problem on the command line."""

from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from rap_problems import InputError, System
from rap_problems._core import is_built_in, unknown
from rap_problems._examples import example_names
from rap_problems._models import model_classes
from rap_problems._problem import problem_class

from ..._reading import SHEET_SUFFIXES, provenance_of
from ..._reading._data import PARSERS
from ..._reading._file import Files
from ..._reading._overrides import Overrides
from ..._reading._provenance import Findings
from ..._reading._sheets import rows_as_text
from ..._warning import warnings_given
from ..._writing import is_same_problem, problem_content
from ..check._run import check_files
from ._draft import Draft, as_name, check_size, read

_IN_PLAIN_KEYS = (
    "As plain cells this sheet would mean something else, so the grid shows the problem that was "
    "read from it, without the columns that are unused."
)


class Opened(NamedTuple):
    """`notices` say what the draft no longer shows of its file."""

    draft: Draft
    notices: list[str]


class _Upload(Files):
    """One file, beside which there is no other."""

    def read(self, path: Path) -> bytes:
        if path not in self:
            raise InputError(
                "an upload cannot name another file as its table. Upload the sheet itself, or "
                "start the workbench with: rapopt ui FILE"
            )
        return self[path]


def open_given(problem: str) -> Opened:
    return _opened(problem, Files())


def open_example(name: str) -> Opened:
    if name not in example_names():
        raise InputError(unknown("example", name, example_names()))
    return _opened(name, Files())


def open_upload(name: str, content: bytes) -> Opened:
    given, kinds = PureWindowsPath(name), [*SHEET_SUFFIXES, *PARSERS]
    if given.suffix.lower() not in kinds:
        raise InputError(
            f"{as_name(given.name)}: this kind of file cannot be read; save it as one of "
            f"{', '.join(kinds)}."
        )
    path = Path(as_name(given.stem) + given.suffix)
    if not content:
        raise InputError(f"{path}: the file is empty.")
    opened = _opened(str(path), _Upload({path: content}))
    if (system := read(opened.draft).check.system) and _names_a_plug_in(system):
        raise InputError(
            f"{path}: an upload cannot name a plug-in's model or structure. Start the workbench "
            "with: rapopt ui FILE"
        )
    return opened


def _names_a_plug_in(system: System) -> bool:
    return not all(map(is_built_in, [problem_class(system), *model_classes(system).values()]))


def _opened(source: str, files: Files) -> Opened:
    """A sheet keeps its own cells, wherever they mean what the file does."""
    path, check = Path(source), check_files(source, Overrides(), files, Findings())
    is_sheet = path.suffix.lower() in SHEET_SUFFIXES
    if check.system is None:
        if not is_sheet:
            raise InputError(check.error)
        draft, notices = _as_typed(path, files[path])
        if draft.is_empty:
            raise InputError(f"{path}: the sheet is empty.")
        if read(draft).check.system:
            notices.append(f"Check the grid, since the file itself is refused: {check.error}")
        return Opened(draft, notices)
    if is_sheet:
        draft, notices = _as_typed(path, files[path])
        if same := _with_the_meaning_of(check.system, draft):
            return Opened(same, notices)
    plain = Path(as_name(path.stem) + ".csv")
    content = problem_content(check.system, provenance_of(check.system).quantities, plain)
    draft = _as_typed(plain, content).draft
    notices = [*([_IN_PLAIN_KEYS] if is_sheet else []), *check.notes]
    return Opened(_with_the_meaning_of(check.system, draft) or draft, notices)


def _as_typed(path: Path, content: bytes) -> Opened:
    with warnings_given(quietly=True) as warned:
        cells, separator = rows_as_text(path, content)
    height, width = max(cells, default=0), max(map(max, cells.values()), default=-1) + 1
    check_size(height, width)
    rows = tuple(
        tuple(cells.get(number, {}).get(at, "") for at in range(width))
        for number in range(1, height + 1)
    )
    draft = Draft(name=path.stem, rows=rows, separator="," if separator == "," else "\t")
    return Opened(draft, list(warned))


def _with_the_meaning_of(system: System, draft: Draft) -> Draft | None:
    """With tabs if that will do, so that a 1,200 that is typed later is not guessed at."""
    for separator in dict.fromkeys(["\t", draft.separator]):
        candidate = draft.model_copy(update={"separator": separator})
        again = None if candidate.is_empty else read(candidate).check.system
        if again and is_same_problem(again, system) and _counts(again) == _counts(system):
            return candidate
    return None


def _counts(system: System) -> object:
    quantities = provenance_of(system).quantities
    return quantities and quantities.counts
