"""Make the batch of the subsystems that have users' models."""

from collections.abc import Mapping, Sequence

from ..._core import TooLargeError
from ..._description._system import System, copies_of, place_of
from .._base import SubsystemModel
from .._batch import Batch
from .._options import MAX_OPTIONS
from .._resources import UsageColumns
from ._asking import CheckedModel
from ._batch import TabulatedBatch
from ._given import refuse_unsuited
from ._real_batch import RealBatch
from ._table import OptionTable


def batch_of_models(
    system: System, positions: Sequence[int], classes: Mapping[str, type[SubsystemModel]]
) -> Batch:
    tables, columns, rows = list[OptionTable](), UsageColumns(system), 0
    copies = copies_of(system)
    for position in positions:
        subsystem = system.subsystems[position]
        place = place_of(position, subsystem)
        model = CheckedModel(classes[subsystem.model or ""], subsystem, place)
        refuse_unsuited(system, subsystem, model, place)
        tables.append(OptionTable(model, columns, copies[position]))
        if (rows := rows + len(tables[-1].values)) > MAX_OPTIONS:
            raise TooLargeError(
                f"the subsystems with your own models have over {MAX_OPTIONS:,} options in "
                "all, too many to list; give each a max_components, or fewer decisions."
            )
    kind = RealBatch if any(table.reals for table in tables) else TabulatedBatch
    return kind(system, positions, tables)
