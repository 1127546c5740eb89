"""The problems of the built-in structures."""

from .._core import Floats, InputError
from .._description._group import is_line
from .._structures import Formula, Network, Series, Structure, Throughput, Tree
from ._problem import RedundancyProblem, refuse_series_rules
from ._registry import register_structure

_FORMULA_METHODS = ("system_availability", "system_unavailability")


class _BuiltInProblem(RedundancyProblem):
    """A problem whose two formulas come from a `Structure`, unless a subclass has its own."""

    def _built_in_structure(self) -> Structure:
        raise NotImplementedError

    def _rapopt_structure(self) -> Structure:
        self._rapopt_built_in = self._built_in_structure()
        mine, base = type(self), _BuiltInProblem
        if all(getattr(mine, name) is getattr(base, name) for name in _FORMULA_METHODS):
            return self._rapopt_built_in
        return Formula(self.system.structure, self.system_availability, self.system_unavailability)

    def system_availability(self, a: Floats) -> Floats:
        return self._rapopt_built_in.combine(a, 1 - a).availability

    def system_unavailability(self, a: Floats, u: Floats) -> Floats:
        return self._rapopt_built_in.combine(a, u).unavailability


@register_structure("series")
class SeriesProblem(_BuiltInProblem):
    """Subsystems and groups in series."""

    def _built_in_structure(self) -> Structure:
        for key in ("paths", "edges"):
            if getattr(self.system, key) is not None:
                raise InputError(
                    f"{key} is given, but structure is {self.system.structure!r}, not 'network'."
                )
        grouping, events = self._rapopt_grouping, self._rapopt_events.down
        if self.system.demand is not None:
            return Throughput(self.system, grouping.root if grouping else None, events)
        votes = [group.name for group in self.system.groups if not is_line(group)]
        if not (votes and grouping):
            return Series(stops=self.system.shutoff == "system")
        if self.system.shutoff == "system":
            raise InputError(
                f'shutoff = "system" is for plants that need every subsystem, but group '
                f'{votes[0]!r} has members to spare; use shutoff = "subsystem".'
            )
        return Tree(grouping.root, events)


@register_structure("pooled")
class PooledProblem(SeriesProblem):
    """Subsystems in series that share one crew."""

    def _built_in_structure(self) -> Structure:
        if self.system.crews != "pooled":
            raise InputError("structure 'pooled' needs crews = \"pooled\".")
        return super()._built_in_structure()


@register_structure("network")
class NetworkProblem(_BuiltInProblem):
    """Subsystems in a network of paths or edges."""

    def _built_in_structure(self) -> Structure:
        refuse_series_rules(self.system)
        if grouping := self._rapopt_grouping:
            return Tree(grouping.root, self._rapopt_events.down)
        return Network(self.system)
