"""What the registries of structures, models and algorithms have in common."""

from typing import Any

from ._errors import InputError


def is_built_in(code: object) -> bool:
    """Whether a class or function is this project's own, not a plug-in's."""
    return getattr(code, "__module__", "").startswith(("rap_problems._", "algorithms._"))


def refuse_taken_name(kind: str, name: str, holder: Any, newcomer: Any) -> None:
    """Refuse to register `newcomer` under a name that another class or function holds.

    The same one may come again, as when a notebook cell is run twice.
    """
    if holder is not None and (is_built_in(holder) or holder.__name__ != newcomer.__name__):
        raise InputError(f"the {kind} name {name!r} is taken; choose another.")
