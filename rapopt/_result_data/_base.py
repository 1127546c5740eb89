"""What the data of every result has."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True, eq=False, repr=False)
class BaseData(ABC):
    """The data of a result. `_inputs` are the files it was made from, and never writes over."""

    _inputs: tuple[Path, ...] = field(default=(), kw_only=True, repr=False, compare=False)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, as `--json` prints it."""
