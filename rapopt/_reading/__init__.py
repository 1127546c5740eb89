"""Files in: problems from TOML, JSON and sheets, and plain data from TOML and JSON."""

from .._warning import InputWarning
from ._data import read_data
from ._file import SHEET_SUFFIXES, sheet_path
from ._formulas import with_apostrophe
from ._load import load
from ._provenance import Provenance, Quantities, provenance_of
from ._spelling import as_known, normalised

__all__ = [
    "SHEET_SUFFIXES",
    "InputWarning",
    "Provenance",
    "Quantities",
    "as_known",
    "load",
    "normalised",
    "provenance_of",
    "read_data",
    "sheet_path",
    "with_apostrophe",
]
