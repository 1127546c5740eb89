"""Ask a user's model about one subsystem, and check what it answers."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import NoReturn

from ..._core import InputError, NoFigureError, describe, joined, shown, unknown
from ..._description._subsystem import Subsystem
from ..._keys._declarations import Decisions
from ..._keys._sizes import LARGEST
from ..._keys._subsystem import installed_count
from ..._uncertainty import Worlds, rescaled
from .._base import SubsystemModel
from .._fields import built_for
from .._markov import MarkovModel, chain_of
from .._states import OptionChain, long_run_of
from ._decision import Decision, checked_decision
from ._real_decision import RealDecision

# A model's arithmetic may leave a figure this far outside 0 to 1.
_ROUNDING = 1e-12
_NUMBERS, _TABLES = (float, int, Real), (dict, Mapping)


class CheckedModel:
    """A user's model of one subsystem. A fault names the subsystem, the model and the option."""

    def __init__(self, model: type[SubsystemModel], subsystem: Subsystem, place: str) -> None:
        self.subsystem, self._class, self._subsystem_place = subsystem, model, place
        self._place = f"{place}: model {subsystem.model!r}"
        with self._blamed():
            self._model = built_for(model, subsystem)
        self.has_own_decisions = model.decisions is not SubsystemModel.decisions
        self.has_own_usage = model.usage is not SubsystemModel.usage
        # What a built-in model tells the reader of any result.
        self.note: str | None = getattr(model, "_rapopt_note", None)
        self.is_markov = issubclass(model, MarkovModel)

    def in_worlds(self, worlds: Worlds) -> list["CheckedModel"]:
        """The model with the mean times of each world, which has a column for each of its types."""
        subsystems = (rescaled(self.subsystem, *scales) for scales in zip(*worlds, strict=True))
        return [
            self
            if subsystem == self.subsystem
            else CheckedModel(self._class, subsystem, self._subsystem_place)
            for subsystem in subsystems
        ]

    def decisions(self) -> list[Decision | RealDecision]:
        with self._blamed():
            given = self._model.decisions()
            if not self.has_own_decisions:
                return [Decision(name, values) for name, values in given.items()]
            if not isinstance(given, Mapping) or not given:
                raise InputError("decisions must give a table of names and their values.")
            return [self._within_bounds(checked_decision(*entry)) for entry in given.items()]

    def _within_bounds(self, decision: Decision | RealDecision) -> Decision | RealDecision:
        """The decision without the counts that the subsystem's own keys rule out."""
        if isinstance(decision, RealDecision) or not decision.is_count:
            return decision
        subsystem, keys = self.subsystem, (f"min_{decision.name}", f"max_{decision.name}")
        given = subsystem.model_dump(include=set(keys), exclude_defaults=True)
        if decision.name == "components" and (installed := installed_count(subsystem)):
            given["installed"] = installed
        low, high = max(given.get(keys[0], 0), given.get("installed", 0)), given.get(keys[1])
        values = [
            count for count in decision.values if low <= count and (high is None or count <= high)
        ]
        if not values:
            spelt = joined([f"{key} = {value}" for key, value in given.items()])
            raise InputError(f"none of its counts of {decision.name} goes with {spelt}.")
        return Decision(decision.name, values)

    def usage(self, option: Decisions, resources: tuple[str, ...]) -> list[float]:
        """What an option uses of each of `resources`."""
        # With real decisions this is the inner loop, so it checks the usual types first.
        try:
            used = self._model.usage(**option)
            if not isinstance(used, _TABLES):
                raise InputError("usage must give a table of resources and their amounts.")
            for name, amount in used.items():
                if name not in resources:
                    raise InputError(
                        f"{unknown('resource', name, resources)} Name each resource in [limits]; "
                        "inf tracks it without a limit."
                    )
                if not isinstance(amount, _NUMBERS) or not float(amount) >= 0:
                    raise InputError(f"its {name} is {shown(amount)}; it must be 0 or more.")
        except Exception as error:
            self._blame(error, option)
        return [min(float(used.get(name, 0)), LARGEST) for name in resources]

    def figures(self, option: Decisions) -> tuple[float, float]:
        """A and U of an option."""
        model = self._model
        try:
            follows_chain = type(model).unavailability is MarkovModel.unavailability
            if isinstance(model, MarkovModel) and follows_chain:
                return long_run_of(chain_of(model, option)).figures()
            answer: object = model.unavailability(**option)
            if getattr(answer, "size", None) == 1:
                answer = answer.item()  # type: ignore[attr-defined]
            down = float(answer) if hasattr(answer, "__float__") else math.nan
            if not -_ROUNDING <= down <= 1 + _ROUNDING:
                raise InputError(f"its unavailability is {shown(answer)}; it must be from 0 to 1.")
        except Exception as error:
            self._blame(error, option)
        down = min(max(down, 0.0), 1.0)
        return 1 - down, down

    def chain(self, option: Decisions, past_failure: bool) -> OptionChain:
        assert isinstance(self._model, MarkovModel)
        with self._blamed(option):
            return chain_of(self._model, option, past_failure)

    @contextmanager
    def _blamed(self, option: Decisions | None = None) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._blame(error, option)

    def _blame(self, error: Exception, option: Decisions | None) -> NoReturn:
        spelt = ", ".join(f"{name} = {shown(value)}" for name, value in (option or {}).items())
        place = f"{self._place}, with {spelt}" if spelt else self._place
        if isinstance(error, InputError | NoFigureError):
            raise InputError(f"{place}: {str(error).rstrip('.?')}{_stop(error)}") from None
        raise InputError(f"{place} failed: {describe(error)}") from error


def _stop(error: Exception) -> str:
    return "?" if str(error).endswith("?") else "."
