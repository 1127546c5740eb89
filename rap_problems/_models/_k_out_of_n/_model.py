"""One option of a k-out-of-n subsystem as a Markov chain, which the figures over time come from.

Tests hold it, and the arrays of `_composition.py`, against chains that share no code with either.
"""

import math
import operator
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..._behaviours import Behaviour, ChoosingBehaviour
from ..._behaviours._moves import Moment, Move, Option, State
from ..._chains import log
from ..._chains._birth_death import good_at_the_edge, log_weights, steps_of
from ..._core import NoFigureError
from ..._description._subsystem import Subsystem
from ..._keys._component import load_ratio, mean_times
from ..._keys._declarations import Decisions
from ..._keys._subsystem import component_types, spare_ageing, type_names, used_types
from .._abilities import OverTime
from .._markov import MarkovModel, chain_of
from .._states import LongRun, OptionChain, long_run_of
from ._composition import chains_of
from ._layout import Layout, OptionRows

# Mixed types multiply a chain's states. Past this many, the long run is found in lumps.
_MOST_UNLUMPED = 200


class KOutOfN(MarkovModel):
    """Components that fail and are repaired at constant rates, of which `k` must be good.

    Only those that are `present` take part. If `suspends`, the good ones do not age while too many
    are failed. Without the decision `repairmen`, crews are ample.
    """

    def __init__(
        self,
        option: Option[Subsystem],
        behaviours: Sequence[Behaviour[Any]],
        present: Sequence[int],
        suspends: bool,
    ) -> None:
        self.subsystem, self._option, self._behaviours = option.subsystem, option, behaviours
        self._present, self._suspends = present, suspends

    def start(self, **decisions: Any) -> State:
        nothing = (0,) * len(self._present)
        counters = max((behaviour.place + 1 for behaviour in self._behaviours), default=0)
        return State(nothing, nothing, (0,) * counters)

    def is_up(self, state: State, **decisions: Any) -> bool:
        types = zip(self._present, state.failed, state.out_together, strict=True)
        return sum(count - failed for count, failed, out in types if not out) >= self.subsystem.k

    def transitions(self, state: State, **decisions: Any) -> list[tuple[State, float]]:
        good = list(map(operator.sub, self._present, state.failed))
        now = Moment(state, good, self._in_repair(state, decisions))
        moves = [*self._failures(now), *self._repairs(now)]
        for behaviour in self._behaviours:
            moves = list(behaviour.transitions(self._option, now, moves))
        return [(move.after, move.rate) for move in moves]

    def _failures(self, now: Moment) -> Iterator[Move]:
        if self._suspends and sum(now.good) < self.subsystem.k:
            return
        for kind, good in enumerate(now.good):
            # Spares wait only where all components are of one type.
            running = min(good, self.subsystem.k)
            ageing = running + spare_ageing(self.subsystem) * (good - running)
            if rate := ageing * self._option.failure_rates[kind]:
                yield Move(now.state.changed("failed", kind, 1), rate, kind, 1)

    def _repairs(self, now: Moment) -> Iterator[Move]:
        busy = min(now.in_repair, self._option.decisions.get("repairmen", now.in_repair))
        for kind, failed in enumerate(now.state.failed):
            if failed and busy:
                # The crew shares its effort evenly among the failed components.
                rate = self._option.repair_rates[kind] * busy * failed / sum(now.state.failed)
                yield Move(now.state.changed("failed", kind, -1), rate, kind, -1)

    def _failed(self, state: State) -> int:
        return sum(state.failed)

    def _in_repair(self, state: State, decisions: Decisions) -> int:
        kept = sum(behaviour.not_in_repair(self._option, state) for behaviour in self._behaviours)
        return sum(state.failed) - kept


class KOutOfNOverTime(OverTime):
    def __init__(self, layout: Layout) -> None:
        self._layout, self._held_up = layout, layout.held_up.tolist()

    def chain(self, member: int, decisions: Decisions, past_failure: bool = True) -> OptionChain:
        option = self._option(member, decisions)
        return chain_of(self._model(member, option, option.counts), decisions, past_failure)

    def special_long_run(self, member: int, decisions: Decisions) -> LongRun | None:
        """The long run over all of an option's phases, or that of a large mix of types in lumps."""
        layout, option = self._layout, self._option(member, decisions)
        behaviours, used = layout.behaviours_of(member), [n + 1 for n in option.counts if n]
        is_lumped = not behaviours and len(used) > 1 and math.prod(used) > _MOST_UNLUMPED
        has_phases = any(behaviour.takes_away for behaviour in behaviours)
        if not (is_lumped or has_phases):
            return None
        types, padding = len(option.counts), (0, layout.most_types - len(option.counts))
        crew = np.array([decisions.get("repairmen", decisions["components"])])
        counts = np.pad(option.counts, padding)[None]
        chosen = layout.nothing_chosen(1)
        for behaviour in behaviours:
            if isinstance(behaviour, ChoosingBehaviour) and behaviour.choice in decisions:
                time = decisions[behaviour.choice]
                chosen[0, behaviour.place] = behaviour.times[member].index(time)
        phases = chains_of(layout, OptionRows(np.array([member]), counts, crew, chosen))
        if is_lumped:
            logs, (spares,) = log_weights(steps_of(phases))[:, 0], phases.spares
            failed, rate = (
                np.arange(len(logs)),
                good_at_the_edge(phases)[:types] @ option.failure_rates,
            )
            return LongRun(logs, failed <= spares, failed, failed, rate * (failed == spares))
        runs = []
        for present, log_share in zip(phases.counts.tolist(), log(phases.share), strict=True):
            run = long_run_of(chain_of(self._model(member, option, present[:types]), decisions))
            weights = run.log_weight - np.logaddexp.reduce(run.log_weight) + log_share
            runs.append((weights, run.up, run.failed, run.in_repair, run.failure_rate))
        return LongRun(*map(np.concatenate, zip(*runs, strict=True)))

    def refuse_untimed(self, member: int, decisions: Decisions) -> None:
        subsystem = self._layout.members[member]
        if not all(map(mean_times, used_types(subsystem, decisions))):
            raise NoFigureError(
                f"subsystem {subsystem.name!r} gives only an availability, which sets no time scale"
            )
        for behaviour in self._layout.behaviours_of(member):
            if reason := behaviour.why_untimed(subsystem, decisions):
                raise NoFigureError(f"subsystem {subsystem.name!r} {reason}")

    def _option(self, member: int, decisions: Decisions) -> Option[Subsystem]:
        subsystem = self._layout.members[member]
        counts = [decisions["types"].get(name, 0) for name in type_names(subsystem)]
        # Where only an availability is known, μ is taken as 1.
        times = [
            mean_times(kind) or (1 / load_ratio(kind), 1.0) for kind in component_types(subsystem)
        ]
        option = Option(
            subsystem,
            decisions,
            self._layout.pooled,
            counts or [decisions["components"]],
            failure_rates=[1 / life for life, _ in times],
            repair_rates=[1 / repair for _, repair in times],
            down_times=[repair + self._held_up[member] for _, repair in times],
        )
        for behaviour in self._layout.behaviours_of(member):
            option = behaviour.change_option(option)
        return option

    def _model(self, member: int, option: Option[Subsystem], present: Sequence[int]) -> KOutOfN:
        suspends = self._layout.system.shutoff != "none"
        return KOutOfN(option, self._layout.behaviours_of(member), present, suspends)
