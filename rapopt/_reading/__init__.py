"""Files in: problems from TOML, JSON and sheets, and plain data from TOML and JSON."""

from .._warning import InputWarning
from ._data import read_data
from ._load import load

__all__ = ["InputWarning", "load", "read_data"]
