"""Hidden failures, which only a test finds, and failures on demand.

At the time t after a test, a component has built up the hazard

    H(t) = h · (t + mttr + delay) - ln(1 - γ).

The figures are the mean over t. The chain, the crew and the stock know nothing of these failures.
"""

import math
from collections.abc import Sequence
from typing import Annotated

import numpy as np

from .._chains import WORST_CHOSEN, Chains, Detail
from .._chains._soundness import Hazards, all_out, with_unsound
from .._core import Floats, Ints
from .._keys._component import mean_repair
from .._keys._declarations import Decisions, Key
from .._keys._modes import Mode, mean_over_modes, total_rate
from .._keys._subsystem import PlainSubsystem, component_types, fewest_components, repair_cost
from .._keys._time_units import HOURS_IN
from .._keys._values import Amount, BelowOne, TimesToChoose
from ._base import Cause, ChoosingBehaviour, NoEffect

# The work grows with the square of the components, and their binomials soon overflow.
_MOST_COMPONENTS = 500
# The intervals that "best" stands for, in hours.
_USUAL_INTERVALS: dict[float, str] = {
    168: "weekly",
    336: "every two weeks",
    730: "monthly",
    2190: "quarterly",
    4380: "every six months",
    8760: "yearly",
    17520: "every two years",
    26280: "every three years",
    43800: "every five years",
}


class HiddenFailureKeys(PlainSubsystem):
    hidden_failure_rate: Annotated[
        Amount | None, Key("rate", "Hidden failure rate", needs_mean_times=True)
    ] = None
    failure_on_demand: Annotated[BelowOne | None, Key("share", "Failure on demand")] = None
    test_interval: Annotated[
        TimesToChoose | None,
        Key("time", "Test interval", needs="hidden_failure_rate", is_choice=True),
    ] = None
    test_cost: Annotated[Amount | None, Key("money", "Test cost", needs="test_interval")] = None

    def _implied_life(self) -> float | None:
        """A component may have these failures alone."""
        has_these = self.hidden_failure_rate or self.failure_on_demand
        is_alone = has_these and self.availability is None
        return super()._implied_life() or (math.inf if is_alone else None)


def hidden_rate(subsystem: HiddenFailureKeys) -> float:
    """h, from its own key or from the hidden modes."""
    return subsystem.hidden_failure_rate or total_rate(subsystem.modes, hidden=True)


def _is_hidden(subsystem: HiddenFailureKeys, mode: Mode) -> float:
    return mode.hidden


class HiddenFailures(ChoosingBehaviour[HiddenFailureKeys]):
    keys, switch, choice = HiddenFailureKeys, "hidden_failure_rate", "test_interval"
    cause = Cause("hidden_failures", "Hidden failures", 15, _is_hidden)
    takes_mixes, adds_failures, counts_missing = False, True, True
    yearly_keys = ("test_interval",)

    def __init__(self, members: Sequence[HiddenFailureKeys], time_unit: str, place: int) -> None:
        super().__init__(members, time_unit, place)
        self._rates = np.array(list(map(hidden_rate, members)))
        self._has_types = np.array([bool(keys.types) for keys in members])
        self._on_demand = -np.log1p([-(keys.failure_on_demand or 0.0) for keys in members])
        self._test_costs = np.array([keys.test_cost or 0.0 for keys in members])
        # By member and type: the mean repair time, delay and cost of a failure that a test finds.
        most_types = max(len(component_types(keys)) for keys in members)
        self._of_finds = np.zeros((len(members), most_types, 3))
        for member in np.flatnonzero(self._rates).tolist():
            figures = _figures_of_finds(members[member])
            self._of_finds[member, : len(figures)] = figures

    @classmethod
    def amount(cls, subsystem: HiddenFailureKeys) -> float:
        return hidden_rate(subsystem) + (subsystem.failure_on_demand or 0)

    @classmethod
    def fault(cls, subsystem: HiddenFailureKeys, time_unit: str) -> str | None:
        if subsystem.hidden_failure_rate and any(mode.hidden for mode in subsystem.modes):
            return "hidden_failure_rate is given beside hidden modes; make it a mode, or drop it."
        if hidden_rate(subsystem) and subsystem.test_interval is None:
            return (
                "it has hidden failures, but no test_interval, so none would ever be found; give "
                'a time, a list of times to choose from, or "best".'
            )
        if (most := subsystem.max_components or fewest_components(subsystem)) > _MOST_COMPONENTS:
            return (
                f"it may have {most:,} components, but {cls.why_no_more.format(_MOST_COMPONENTS)}."
            )
        return None

    @classmethod
    def most_components(cls, subsystem: HiddenFailureKeys, time_unit: str) -> int:
        return _MOST_COMPONENTS

    why_no_more = "hidden failures are computed for up to {}"

    @classmethod
    def usual_times(cls, subsystem: HiddenFailureKeys, time_unit: str) -> tuple[float, ...]:
        return tuple(float(f"{hours / HOURS_IN[time_unit]:.12g}") for hours in _USUAL_INTERVALS)

    @classmethod
    def keys_in_a_world(cls, subsystem: HiddenFailureKeys, life_scale: float) -> dict[str, object]:
        rate = subsystem.hidden_failure_rate
        return {cls.switch: rate / life_scale} if rate else {}

    def reweigh(self, chains: Chains, states: Floats, detail: Detail) -> Floats:
        if len(some := np.flatnonzero(self.values[chains.member])):
            hazards = self._hazards(chains.take(some), chains.counts[some].argmax(axis=1))
            states[..., some] = with_unsound(states[..., some], chains.totals[some], hazards)
        return states

    def _hazards(self, chains: Chains, kinds: Ints | int) -> Hazards:
        """Those of one type in each chain."""
        member, of_kind = chains.member, (np.arange(len(chains.member)), kinds)
        intervals, open_rows = self.chosen_times(chains)
        allowed = self._table[member[open_rows]]
        longest = allowed.max(axis=1, where=allowed < math.inf, initial=0)
        is_worst = chains.chosen[open_rows, self.place] == WORST_CHOSEN
        intervals[open_rows] = np.where(is_worst, longest, allowed[:, -1])
        # The rate is the subsystem's, so it does not follow the life of one of several types.
        rates = self._rates[member] / np.where(
            self._has_types[member], 1, chains.life_scales[of_kind]
        )
        repair, delay, _ = self._of_finds[member, kinds].T
        return Hazards(
            start=rates * (repair * chains.repair_scales[of_kind] + delay)
            + self._on_demand[member],
            span=rates * np.where(rates > 0, intervals, 0),
            alone=chains.alone_shares[of_kind],
            together=chains.common_shares[of_kind],
        )

    paid_as = "tests"

    def costs(self, chains: Chains) -> dict[str, Floats]:
        member, intervals = chains.member, self.chosen_times(chains)[0]
        price = chains.of_its_type(self._of_finds[member, :, 2])
        return {
            "repairs": chains.totals * self._rates[member] * price,
            self.paid_as: chains.totals * self._test_costs[member] / intervals,
        }

    repairmen_never_hurt = True

    @classmethod
    def has_rising_load(cls, subsystem: HiddenFailureKeys) -> bool:
        return True

    def least_outage(self, chains: Chains) -> Floats:
        kinds = range(chains.counts.shape[1])
        return np.column_stack([all_out(self._hazards(chains, kind)) for kind in kinds])

    title = "hidden failures"
    assumption = (
        "A hidden failure stays until a test finds it, and a component that fails on demand is as "
        "good as failed. All of a subsystem's components are tested together, in no time, and the "
        "dates of two subsystems' tests are independent. These failures do not load a crew or the "
        "stock."
    )
    no_effect = (
        NoEffect(
            ("test_interval",),
            lambda built: not (hidden_rate(built.subsystem) or built.subsystem.test_cost),
            "on {}: there are no hidden failures for a test to find.",
        ),
    )

    @classmethod
    def is_exact_in_a_pool(cls, subsystem: HiddenFailureKeys) -> bool:
        return not hidden_rate(subsystem)

    @classmethod
    def action(cls, time: float, time_unit: str) -> str:
        if time == math.inf:
            return "never test"
        usual = _USUAL_INTERVALS.get(round(time * HOURS_IN[time_unit], 6))
        return f"test {usual or f'every {time:,.6g} {time_unit}'}"

    @classmethod
    def why_untimed(cls, subsystem: HiddenFailureKeys, decisions: Decisions) -> str | None:
        return (
            "has hidden failures or failures on demand, which are no part of a Markov chain, "
            "though `rapopt simulate` follows them"
        )

    @classmethod
    def trait(cls, subsystem: HiddenFailureKeys, time_unit: str) -> str:
        parts = []
        if rate := hidden_rate(subsystem):
            parts.append(f"a hidden failure in every {1 / rate:,.6g} {time_unit} of each component")
        if chance := subsystem.failure_on_demand:
            parts.append(f"a chance of {100 * chance:g}% of failing on demand")
        if subsystem.test_interval:
            parts.append(
                f"a test interval of {cls.times_in_words(subsystem, time_unit)}, where a test "
                f"costs {subsystem.test_cost or 0:,.15g} for each component"
            )
        return ", and ".join(parts)


def _figures_of_finds(subsystem: HiddenFailureKeys) -> list[tuple[float, float, float]]:
    """For each type: the mean repair time, delay and cost of a failure that a test finds."""
    modes, are_modes = subsystem.modes, not subsystem.hidden_failure_rate
    # The delay is another behaviour's key. It counts here even with no noticed failures.
    stated = getattr(subsystem, "delay", None) or 0
    delay = mean_over_modes(modes, lambda mode: mode.delay, stated, hidden=are_modes)
    return [
        (
            mean_over_modes(modes, mean_repair, mean_repair(kind) or 0, hidden=are_modes),
            delay,
            repair_cost(subsystem, kind, hidden=are_modes),
        )
        for kind in component_types(subsystem)
    ]
