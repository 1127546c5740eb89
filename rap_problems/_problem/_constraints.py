"""A structure's `constraints`: whether they apply, and what they say of a design.

A subclass may have taken that name for a purpose of its own. Such a method is left alone.
"""

import inspect
from collections.abc import Callable
from functools import cached_property

import numpy as np

from .._core import Floats, InputError, describe
from .._description._design import Design
from .._space import Space


def takes_a_design(method: Callable[..., object] | None) -> bool:
    """Whether the method needs just one argument, or has one that is called `design`."""
    return _argument_of(method) is not None


def _argument_of(method: Callable[..., object] | None) -> str | None:
    if method is None:
        return None
    try:
        signature = inspect.signature(method)
        (name,) = signature.bind(None).arguments
    except (TypeError, ValueError):
        return None
    is_needed = signature.parameters[name].default is inspect.Parameter.empty
    return name if is_needed or name == "design" else None


class Constraints:
    """The `constraints` method of a structure, or the lack of one."""

    def __init__(self, space: Space, method: Callable[..., object] | None) -> None:
        self._space, self._method, self._structure = space, method, space.system.structure
        self._count: int | None = None

    def apply(self) -> bool:
        return self._method is not None and self._why_not is None

    def notes(self) -> list[str]:
        if self._method is None:
            return []
        subject = f"The `constraints` of structure {self._structure!r}"
        if self._why_not is None:
            return [f"{subject} were applied: only a design that meets them is feasible."]
        return [f"{subject} were not applied, since {self._why_not}"]

    def of(self, design: Design) -> Floats:
        """Numbers that are all at most 0 if the design meets the constraints."""
        assert self._method is not None
        place = f"structure {self._structure!r}: constraints"
        try:
            answer = self._method(design)
            values = np.array(list(answer) if hasattr(answer, "__next__") else answer)  # type: ignore[call-overload]
        except Exception as error:
            raise InputError(f"{place} failed on {design}: {describe(error)}") from error
        if values.dtype.kind not in "iuf" or values.ndim > 1 or not np.isfinite(values).all():
            raise InputError(
                f"{place} must give finite numbers that are at most 0 where they are met, "
                f"not {answer!r}."
            )
        if self._count not in (None, values.size):
            raise InputError(f"{place} must give as many numbers for each design as for any other.")
        self._count = values.size
        return values.astype(float).reshape(-1)

    @cached_property
    def _why_not(self) -> str | None:
        """Why the method does not judge designs, if it does not.

        It is tried no sooner than needed, since it may use what a subclass's constructor sets.
        """
        if (argument := _argument_of(self._method)) is None:
            return "that method takes no design; as constraints(self, design) it would be."
        # Under any other name, a method that fails on a design was not written for one.
        if argument not in ("design", "d"):
            try:
                self.of(self._space.decode(self._space.smallest_design()))
            except InputError as error:
                cause = describe(error.__cause__) if error.__cause__ else "it gives no numbers"
                return f"that method cannot judge a design: {cause}."
        return None
