"""What a prover answers."""

from typing import NamedTuple

from rap_problems._core import Ints


class Answer(NamedTuple):
    """A design and its value, or None and infinity; and a lower bound on all values."""

    design: Ints | None
    value: float
    bound: float
