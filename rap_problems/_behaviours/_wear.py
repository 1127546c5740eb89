"""Wear: a component that has run for the replacement age T is renewed before it fails.

With F the chance of failing by then, and M the mean running time until either, the chain's rate is
λ = F/M, and replacements come at ν = (1 - F)/M. That is Barlow and Hunter's (1960) result.
"""

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

import numpy as np

from .._chains import WORST_CHOSEN, Chains
from .._chains._lives import age_at_hazard, ending_by
from .._core import Floats, Ints
from .._keys._component import mean_life
from .._keys._declarations import Decisions, Key
from .._keys._subsystem import PlainSubsystem, component_types
from .._keys._values import BEST, Amount, TimesToChoose
from ._base import Cause, ChoosingBehaviour, NoEffect
from ._moves import Option

# "best" has the ages at which the cumulative hazard is 4, 4/1.4, ... down to 0.0003.
_USUAL_HAZARDS = 4 / 1.4 ** np.arange(29)
# The formulas divide by λ, which is 0 where no life can end by the replacement age.
_SMALLEST_RATIO = 1e-200


class WearKeys(PlainSubsystem):
    replacement_age: Annotated[
        TimesToChoose | None,
        Key("time", "Replacement age", needs_mean_times=True, is_choice=True),
    ] = None
    replacement_time: Annotated[
        Amount | None, Key("time", "Replacement time", needs="replacement_age")
    ] = None
    replacement_cost: Annotated[
        Amount | None, Key("money", "Replacement cost", needs="replacement_age")
    ] = None


def wears_out(subsystem: PlainSubsystem) -> bool:
    """Whether an old component is likelier to fail than a new one."""
    distribution, shape = subsystem.failure_distribution, subsystem.failure_shape or 1
    return distribution == "fixed" or (shape < 1 if distribution == "lognormal" else shape > 1)


class Wear(ChoosingBehaviour[WearKeys]):
    keys, switch = WearKeys, "replacement_age"
    choice = switch
    cause = Cause("replacements", "Replacements", rank=45)
    takes_mixes, takes_away = False, 1
    yearly_keys = ("replacement_age",)

    def __init__(self, members: Sequence[WearKeys], time_unit: str, place: int) -> None:
        super().__init__(members, time_unit, place)
        self._distributions = np.array([keys.failure_distribution for keys in members])
        self._shapes = np.array([keys.failure_shape or 1.0 for keys in members])
        self._durations = np.array([keys.replacement_time or 0.0 for keys in members])
        self._prices = np.array([keys.replacement_cost or 0.0 for keys in members])

    @classmethod
    def amount(cls, subsystem: WearKeys) -> float:
        return subsystem.replacement_age not in (None, math.inf)

    @classmethod
    def fault(cls, subsystem: WearKeys, time_unit: str) -> str | None:
        if wears_out(subsystem):
            return None
        shape = f" of shape {subsystem.failure_shape:g}" if subsystem.failure_shape else ""
        return (
            f"replacement_age is given, but {subsystem.failure_distribution} lives{shape} do not "
            "wear out, so a new component is no better than an old one; give a "
            'failure_distribution such as "weibull" with a failure_shape above 1, or drop it.'
        )

    @classmethod
    def usual_times(cls, subsystem: WearKeys, time_unit: str) -> tuple[float, ...]:
        lives = {mean_life(kind) or math.inf for kind in component_types(subsystem)} - {math.inf}
        ages = age_at_hazard(
            subsystem.failure_distribution, subsystem.failure_shape or 1, _USUAL_HAZARDS
        )
        return (math.inf, *(float(f"{life * age:.3g}") for life in lives for age in ages))

    @classmethod
    def keys_in_a_world(cls, subsystem: WearKeys, life_scale: float) -> dict[str, object]:
        # The ages to choose from are the same in every world.
        is_usual = subsystem.replacement_age == BEST
        return {cls.choice: cls.usual_times(subsystem, "")} if is_usual else {}

    def change_option(self, option: Option[WearKeys]) -> Option[WearKeys]:
        subsystem = option.subsystem
        ages = np.array([option.decisions.get(self.choice, subsystem.replacement_age)])
        rates = np.array(option.failure_rates)
        distribution, shape = subsystem.failure_distribution, subsystem.failure_shape or 1
        failing, _, running = ending_by(distribution, shape, ages * np.maximum(rates, 1e-300))
        return replace(option, failure_rates=(rates * failing / running).tolist())

    def shape(self, chains: Chains) -> Chains:
        failures, replacements = self._rates(chains)
        # The share of one running component's time that its replacements take.
        stopped = replacements * self._durations[chains.member, None]
        away = stopped / (1 + failures * chains.down_times + stopped)
        return replace(
            chains,
            failure_rates=failures,
            replacement_rates=replacements,
            load_ratios=np.where(
                self.values[chains.member, None] > 0,
                np.maximum(failures * chains.repair_times, _SMALLEST_RATIO),
                chains.load_ratios,
            ),
            away_shares=chains.away_shares + away * (chains.ageing_count / chains.totals)[:, None],
        )

    def _rates(self, chains: Chains) -> tuple[Floats, Floats]:
        """λ and ν of each chain (row) and type."""
        ages, open_rows = self.chosen_times(chains)
        failures, replacements = self._rates_at(chains.member, chains.failure_rates, ages)
        if len(open_rows):
            member, given = chains.member[open_rows], chains.failure_rates[open_rows]
            each = [self._rates_at(member, given, ages)[0] for ages in self._table[member].T]
            is_worst = chains.chosen[open_rows, self.place, None] == WORST_CHOSEN
            failures[open_rows] = np.where(is_worst, np.max(each, axis=0), np.min(each, axis=0))
            replacements[open_rows] = 0
        return failures, replacements

    def _rates_at(self, member: Ints, given: Floats, ages: Floats) -> tuple[Floats, Floats]:
        failures, replacements = given.copy(), np.zeros_like(given)
        distributions, is_replaced = self._distributions[member], ages < math.inf
        for distribution in np.unique(distributions[is_replaced]).tolist():
            rows = np.flatnonzero(is_replaced & (distributions == distribution))
            shapes, in_lives = self._shapes[member[rows], None], ages[rows, None] * given[rows]
            failing, lasting, running = ending_by(distribution, shapes, in_lives)
            failures[rows] *= failing / running
            replacements[rows] = given[rows] * lasting / running
        return failures, replacements

    paid_as = "replacements"

    def costs(self, chains: Chains) -> dict[str, Floats]:
        rate = chains.ageing_count * chains.of_its_type(chains.replacement_rates)
        return {self.paid_as: rate * self._prices[chains.member]}

    def without_cause(self) -> Self:
        """Components are renewed as before, but in no time."""
        instant = copy.copy(self)
        instant._durations = 0 * self._durations
        return instant

    repairmen_never_hurt = True

    @classmethod
    def has_rising_load(cls, subsystem: WearKeys) -> bool:
        # One that is away cannot fail, and an age may suit the worse of two types better.
        return not subsystem.replacement_time and len(subsystem.types) < 2

    title = "replacements"
    assumption = (
        "A component that has run for its replacement age is renewed. Replacements are made one at "
        "a time, like planned maintenance, and need no repairman and no part. The distribution of "
        "its life gives the rates of its failures and of its replacements."
    )
    no_effect = (
        NoEffect(
            ("replacement_time", "replacement_cost"),
            lambda built: (
                built.is_rated
                and built.decisions.get("replacement_age", built.subsystem.replacement_age)
                == math.inf
            ),
            "on {}: nothing is replaced before it fails.",
        ),
    )

    @classmethod
    def is_exact_in_a_pool(cls, subsystem: WearKeys) -> bool:
        return not subsystem.replacement_time

    @classmethod
    def action(cls, time: float, time_unit: str) -> str:
        return "run to failure" if time == math.inf else f"replace at {time:,.6g} {time_unit}"

    @classmethod
    def why_untimed(cls, subsystem: WearKeys, decisions: Decisions) -> str | None:
        if decisions.get(cls.choice) == math.inf:
            return None
        return (
            "has a replacement age, which is no part of a Markov chain, though `rapopt simulate` "
            "follows it"
        )

    @classmethod
    def trait(cls, subsystem: WearKeys, time_unit: str) -> str:
        return (
            f"a replacement age of {cls.times_in_words(subsystem, time_unit)}, where a replacement "
            f"takes {subsystem.replacement_time or 0:,g} {time_unit} and costs "
            f"{subsystem.replacement_cost or 0:,.15g}"
        )
