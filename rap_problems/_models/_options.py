"""A table of options. An option is one way to build one subsystem."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .._capacity import Carried
from .._core import Bools, Floats, Ints, TooLargeError
from ._states import RepairLoad

MAX_OPTIONS = 3_000_000


@dataclass(frozen=True)
class Options:
    """One row for each option: its subsystem, that subsystem's variables, and what it uses.

    `values` is padded with 0, and `usage` is in the units of `Resources`.
    """

    subsystem: Ints
    values: Ints
    usage: Floats

    def __len__(self) -> int:
        return len(self.subsystem)

    def take(self, rows: Ints | Bools | slice) -> "Options":
        return Options(self.subsystem[rows], self.values[rows], self.usage[rows])


@dataclass(frozen=True)
class Shortlist:
    """The smaller options of some subsystems, with their A and U, and stand-ins for the rest.

    A stand-in is at least as good as every option that is left out, in figures and in usage.
    """

    options: Options
    up: Floats
    down: Floats
    stand_in: Bools

    @classmethod
    def of_stand_ins(cls, options: Options, down: Floats) -> "Shortlist":
        """Stand-ins with the unavailabilities `down`."""
        return cls(options, 1 - down, down, np.ones(len(options), dtype=bool))


@dataclass(frozen=True)
class CarryingOptions:
    """Some options of one subsystem under a demand. Their figures are computed when asked for."""

    options: Options
    # Gives the amounts that they can carry; and what they do carry, a few options at a time, by
    # the number in repair if that is asked for.
    amounts: Callable[[], Ints]
    carried: Callable[[bool], Iterator[Carried]]


@dataclass(frozen=True)
class PooledOptions:
    """The smaller options of one subsystem under a pooled crew, and their loads (columns).

    With a `floor`, the last is a stand-in: no option that is left out uses less, loads the pool
    less, or has a U below that floor.
    """

    options: Options
    load: RepairLoad
    floor: float | None


def joined_options(tables: Sequence[Options]) -> tuple[Options, Ints]:
    """All the rows in the order of their subsystems, and where each stood in the tables."""
    width = max(table.values.shape[1] for table in tables)
    values = [_widened(table.values, width) for table in tables]
    subsystem = np.concatenate([table.subsystem for table in tables])
    usage = np.concatenate([table.usage for table in tables])
    order = np.argsort(subsystem, kind="stable")
    return Options(subsystem, np.concatenate(values), usage).take(order), order


def _widened(values: Ints, width: int) -> Ints:
    missing = width - values.shape[1]
    return np.pad(values, [(0, 0), (0, missing)]) if missing else values


def joined_shortlists(lists: Sequence[Shortlist]) -> Shortlist:
    """All the rows, in the order of their subsystems."""
    lists = [part for part in lists if len(part.options)] or lists[:1]
    if len(lists) == 1:
        return lists[0]
    options, order = joined_options([part.options for part in lists])
    return Shortlist(
        options,
        np.concatenate([part.up for part in lists])[order],
        np.concatenate([part.down for part in lists])[order],
        np.concatenate([part.stand_in for part in lists])[order],
    )


def refuse_too_many(count: int, most_rows: int) -> None:
    if count > most_rows:
        raise TooLargeError(
            f"the subsystems can be built in over {most_rows:,} ways, too many to list; "
            "set max_components, max_repairmen or tighter limits, or use a metaheuristic."
        )
