"""Variables that each use a fixed amount for every one that is added."""

from collections.abc import Iterator
from decimal import Decimal

from .._core import Floats, Ints, decimal
from ._variables import Variables


class LinearVariables(Variables):
    """Variables for which row i of `amounts` is what one more of variable i uses."""

    def usage(self, designs: Ints) -> Floats:
        return designs @ self.units

    def usage_terms(self, design: Ints, column: int) -> Iterator[Decimal]:
        pairs = zip(self.amounts[:, column].tolist(), design.tolist(), strict=True)
        return (decimal(amount) * count for amount, count in pairs if amount)
