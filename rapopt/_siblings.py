"""The other three packages have common names, which a user's own file can hide."""

from importlib.util import find_spec
from pathlib import Path

# Each package, and a file that marks it as ours.
_MARKS = {"rap_problems": "_layout.py", "algorithms": "_builtin.py", "tuning": "py.typed"}


def refuse_hidden_packages() -> None:
    for name, mark in _MARKS.items():
        spec = find_spec(name)
        folders = [] if spec is None else spec.submodule_search_locations or []
        if spec and not any((Path(folder) / mark).is_file() for folder in folders):
            raise ImportError(
                f"{spec.origin or next(iter(folders))} hides rapopt's own package {name!r}; "
                "rename it, or run from another folder.",
                name=name,
            )
