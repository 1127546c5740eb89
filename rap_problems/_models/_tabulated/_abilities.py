"""What users' models can do beyond their figures: list options, give chains, and be described."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..._core import Ints, NoFigureError, listed
from ..._keys._declarations import Decisions
from ..._keys._subsystem import installed_count
from .._abilities import Listing, OverTime, Words
from .._options import Options, Shortlist, joined_options, joined_shortlists
from .._states import OptionChain
from .._variables import Box, Scope
from ._asking import CheckedModel
from ._table import OptionTable

# A subsystem with no more options than this has them all computed at once, from this depth on.
_FEW_OPTIONS, _DEEP = 256, 8


class TabulatedListing(Listing):
    """`affordable` gives the options of a member that a scope allows."""

    def __init__(
        self, tables: Sequence[OptionTable], affordable: Callable[[Scope, int], Options]
    ) -> None:
        self._tables, self._affordable = tables, affordable

    def every_option(self, scope: Scope, box: Box) -> Options:
        tables = [self._affordable(scope, member) for member in range(len(self._tables))]
        return joined_options(tables)[0]

    def shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> Shortlist:
        lists = []
        for member, table in enumerate(self._tables):
            options = self._affordable(scope, member)
            takes_all = len(options) <= _FEW_OPTIONS and depths[member] >= _DEEP
            count = len(options) if takes_all else 2 * int(depths[member])
            # The lightest first. The rest need no claim about the model: none can beat a stand-in
            # that never fails and uses the least that any of them does.
            weights = (options.usage / np.maximum(options.usage.max(axis=0, initial=0), 1)).sum(1)
            order = np.argsort(weights, kind="stable")
            first, rest = options.take(order[:count]), options.take(order[count:])
            figures = np.empty((2, len(first)))
            for row, variables in enumerate(first.values.tolist()):
                figures[:, row] = table.figures(variables)
                check_time()
            lists.append(Shortlist(first, figures[0], figures[1], np.zeros(len(first), dtype=bool)))
            if len(rest):
                least = rest.usage.min(axis=0, keepdims=True)
                stand_in = Options(rest.subsystem[:1], rest.values[:1], least)
                lists.append(Shortlist.of_stand_ins(stand_in, np.zeros(1)))
        return joined_shortlists(lists)


class TabulatedOverTime(OverTime):
    def __init__(self, models: Sequence[CheckedModel]) -> None:
        self._models = models

    def chain(self, member: int, decisions: Decisions, past_failure: bool = True) -> OptionChain:
        self.refuse_untimed(member, decisions)
        return self._models[member].chain(decisions, past_failure)

    def refuse_untimed(self, member: int, decisions: Decisions) -> None:
        if not (model := self._models[member]).is_markov:
            raise NoFigureError(
                f"model {model.subsystem.model!r} gives a long-run figure alone, "
                "and those over time need a MarkovModel"
            )


class TabulatedWords(Words):
    def __init__(self, models: Sequence[CheckedModel]) -> None:
        self._models = models

    def assumptions(self) -> Iterator[str]:
        holders = defaultdict(list)
        for model in self._models:
            holders[model.subsystem.model].append(model.subsystem.name or "")
        for name, names in holders.items():
            yield f"The figures and the usage of {listed(names)} come from the model {name!r}."

    def input_notes(self) -> Iterator[str]:
        yield from dict.fromkeys(model.note for model in self._models if model.note)
        if names := [
            model.subsystem.name or ""
            for model in self._models
            if installed_count(model.subsystem) and model.has_own_usage
        ]:
            yield f"The usage of {listed(names)} is the model's own, installed components and all."
