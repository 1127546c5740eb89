"""The states of one option: as a chain, and in the long run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from .._chains import MAX_STATES, Chain, log_steady_state
from .._core import NEVER, Bools, Floats, Ints


@dataclass(frozen=True)
class OptionChain:
    """One option's chain, with the components that are failed, and in repair, in each state.

    A move that lowers `in_repair` is the end of a repair.
    """

    chain: Chain
    failed: Ints
    in_repair: Ints

    @classmethod
    def of(cls, chain: Chain, failed: Sequence[int | None], in_repair: Sequence[int]) -> Self:
        """Where a model's states are no counts, their numbers stand in for `failed`."""
        counted = all(count is not None and count <= MAX_STATES for count in failed)
        numbers = np.array(failed, dtype=np.int64) if counted else np.arange(chain.size)
        return cls(chain, numbers, np.array(in_repair, dtype=np.int64))

    def ending_at_failure(self) -> "OptionChain":
        """The chain in which the states that are down are one, which is never left."""
        up = self.chain.up[0]
        chain = replace(self.chain.until_down(up), absorbing=False)
        # A failure is no end of a repair, so that state has more in repair than any other.
        failed, in_repair = (np.append(n[up], n.max()) for n in (self.failed, self.in_repair))
        return OptionChain(chain, failed, in_repair)


@dataclass(frozen=True)
class LongRun:
    """One option's steady state. Each array has an entry for each state, or lump of like states."""

    log_weight: Floats
    up: Bools
    failed: Ints
    in_repair: Ints
    # The rate at which the subsystem goes down from the state.
    failure_rate: Floats

    def figures(self) -> tuple[float, float]:
        """A and U, both to full relative precision."""
        weights = np.exp(self.log_weight - self.log_weight.max())
        up, down = float(weights[self.up].sum()), float(weights[~self.up].sum())
        return up / (up + down), down / (up + down)

    def while_up(self) -> "LongRun":
        """The same, with only the states that are up."""
        return LongRun(*(values[self.up] for values in vars(self).values()))

    def log_weight_by_repairs(self) -> Floats:
        """The logarithm of the weight of each number in repair."""
        logs = np.full(self.in_repair.max() + 1, NEVER)
        np.logaddexp.at(logs, self.in_repair, self.log_weight)
        return logs


def long_run_of(option: OptionChain) -> LongRun:
    """The steady state of an option's chain."""
    chain = option.chain
    return LongRun(
        log_steady_state(chain), chain.up[0], option.failed, option.in_repair, chain.failure_rates()
    )


class RepairLoad(NamedTuple):
    """One subsystem with ample crews, by its number in repair (row) and by design (column).

    It is all that a pooled crew needs to know: the logarithm of that number's long-run weight, and
    the chances that the subsystem is then up, and down.
    """

    log_weight: Floats
    up: Floats
    down: Floats

    @classmethod
    def joined(cls, loads: Sequence["RepairLoad"]) -> "RepairLoad":
        """The columns of all the loads, side by side."""
        ends = np.cumsum([load.up.shape[1] for load in loads])
        fields = np.empty((3, max(len(load.up) for load in loads), ends[-1]))
        fields[:] = np.array([NEVER, 0, 1])[:, None, None]
        for load, end in zip(loads, ends.tolist(), strict=True):
            length, columns = load.up.shape
            fields[:, :length, end - columns : end] = load
        return cls(*fields)
