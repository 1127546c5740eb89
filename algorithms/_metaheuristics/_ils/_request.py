"""How a stage of the search waits for evaluations."""

from collections.abc import Callable
from typing import NamedTuple

from rap_problems._core import Floats, Ints


class Request(NamedTuple):
    """Some `designs` to evaluate, and the function that goes on from them and their scores.

    Every stage returns one. A generator would be plainer, but a run must survive pickling.
    """

    designs: Ints
    go_on: Callable[[Ints, Floats], "Request"]
