"""The values that the mean times may truly have. A *world* is one value for each of them."""

from statistics import NormalDist
from typing import NamedTuple, TypeVar

import numpy as np

from .._behaviours import behaviours_of, is_perfect
from .._core import Floats, Ints, Random
from .._description._subsystem import Subsystem
from .._description._system import System
from .._keys._component import Component, Rates, load_ratio, mean_life, mean_repair
from .._keys._subsystem import component_types

# The two uncertain figures of a type, in the order of the arrays' axis for them.
UNCERTAIN_KEYS = ("mttf", "mttr")
# An error factor spans this many standard deviations of the logarithm: from 5% to 95%.
_DEVIATIONS = NormalDist().inv_cdf(0.95)

Kind = TypeVar("Kind", bound=Rates)


class Worlds(NamedTuple):
    """For each world (row) and type (column), the true mean times over the given ones."""

    life: Floats
    repair: Floats

    @property
    def count(self) -> int:  # type: ignore[override]
        return len(self.life)

    def take(self, rows: Ints | slice) -> "Worlds":
        return Worlds(self.life[rows], self.repair[rows])

    def of_types(self, columns: Ints | slice) -> "Worlds":
        return Worlds(self.life[:, columns], self.repair[:, columns])


class Uncertainty:
    """The lognormal spread of each type's mean times. `default` is the factor where none is given.

    The types of all subsystems stand in one row, and those of subsystem j begin at `starts[j]`.
    """

    def __init__(self, system: System, default: float) -> None:
        self.system = system
        kinds = [component_types(subsystem) for subsystem in system.subsystems]
        self.starts: Ints = np.cumsum([0, *map(len, kinds)])
        # The error factors, by key (row) and type. A figure that is not there has 1.
        self.factors: Floats = np.array(
            [
                _factors_of(subsystem, kind, default)
                for subsystem, its_kinds in zip(system.subsystems, kinds, strict=True)
                for kind in its_kinds
            ]
        ).T
        # The standard deviations of the logarithms.
        self.spreads: Floats = np.log(self.factors) / _DEVIATIONS

    def types_of(self, position: int) -> slice:
        return slice(self.starts[position], self.starts[position + 1])

    def sample(self, count: int, random: Random) -> Worlds:
        """A Latin hypercube sample.

        A type's figures depend mostly on ρ = mttr/mttf. So its two normal variables are turned to
        lie along ln ρ and across it, and the strata are those of ρ itself.
        """
        from scipy.special import ndtri

        life, repair = self.spreads
        strata = random.permuted(np.tile(np.arange(count), (2, len(life), 1)), axis=2)
        along, across = ndtri((strata + random.random(strata.shape)) / count).transpose(0, 2, 1)
        angle = np.arctan2(life, repair)
        return Worlds(
            np.exp(life * (across * np.cos(angle) - along * np.sin(angle))),
            np.exp(repair * (across * np.sin(angle) + along * np.cos(angle))),
        )

    def extremes(self, keys: Ints, types: Ints) -> Worlds:
        """Two worlds for each pair of a key and a type: only that figure is at either end."""
        scales = np.ones((2, 2 * len(keys), self.factors.shape[1]))
        rows = 2 * np.arange(len(keys))
        scales[keys, rows, types] = 1 / self.factors[keys, types]
        scales[keys, rows + 1, types] = self.factors[keys, types]
        return Worlds(*scales)

    def system_in(self, worlds: Worlds, row: int) -> System:
        """The system with the mean times of one world."""
        life, repair = worlds.life[row], worlds.repair[row]
        subsystems = tuple(
            rescaled(subsystem, life[self.types_of(position)], repair[self.types_of(position)])
            for position, subsystem in enumerate(self.system.subsystems)
        )
        return self.system.model_copy(update={"subsystems": subsystems})


def _factors_of(subsystem: Subsystem, kind: Component, default: float) -> tuple[float, float]:
    if is_perfect(subsystem, kind):
        return 1, 1
    has_life = kind.availability or mean_life(kind)
    has_repair = kind.availability or mean_repair(kind) or subsystem.modes
    life = kind.mttf_error_factor or subsystem.mttf_error_factor or default
    repair = kind.mttr_error_factor or subsystem.mttr_error_factor or default
    return life if has_life else 1, repair if has_repair else 1


def rescaled(subsystem: Subsystem, life: Floats, repair: Floats) -> Subsystem:
    """The subsystem with each type's mean times multiplied."""
    changes: dict[str, object] = {}
    for behaviour in behaviours_of(subsystem):
        changes |= behaviour.keys_in_a_world(subsystem, 1 if subsystem.types else float(life[0]))
    if subsystem.types:
        changes["types"] = tuple(
            map(_rescaled_type, subsystem.types, life.tolist(), repair.tolist())
        )
        return subsystem.model_copy(update=changes)
    scales = float(life[0]), float(repair[0])
    if subsystem.modes:
        changes["modes"] = tuple(_rescaled_type(mode, *scales) for mode in subsystem.modes)
    changed = _rescaled_type(subsystem, *scales)
    return changed.model_copy(update=changes) if changes else changed


def _rescaled_type(kind: Kind, life: float, repair: float) -> Kind:
    if life == repair == 1:
        return kind
    if isinstance(kind, Component) and kind.availability:
        return kind.model_copy(update={"availability": 1 / (1 + load_ratio(kind) * repair / life)})
    scales = {
        "mttf": life,
        "mtbf": life,
        "failure_rate": 1 / life,
        "mttr": repair,
        "repair_rate": 1 / repair,
    }
    given = {key: getattr(kind, key) * scale for key, scale in scales.items() if getattr(kind, key)}
    return kind.model_copy(update=given)
