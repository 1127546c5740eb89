"""What `solve`, `evaluate`, `simulate` and `frontier` return."""

from ._evaluation import Evaluation
from ._frontier import Frontier
from ._result import Result
from ._simulation import Simulation

__all__ = ["Evaluation", "Frontier", "Result", "Simulation"]
