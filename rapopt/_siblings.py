"""The other three packages have common names, which a user's own file can hide."""

from importlib.util import find_spec
from pathlib import Path

_SIBLINGS = ("rap_problems", "algorithms", "tuning")


def refuse_hidden_packages() -> None:
    """The four packages are installed side by side, so one that is found elsewhere is not ours."""
    home = Path(__file__).resolve().parents[1]
    for name in _SIBLINGS:
        if (spec := find_spec(name)) is None:
            continue
        found = spec.origin or next(iter(spec.submodule_search_locations or [name]))
        if Path(found).resolve().parent != (home / name).resolve():
            raise ImportError(
                f"{found} hides rapopt's own package {name!r}; "
                "rename it, or run from another folder.",
                name=name,
            )
