"""The commands that make many runs: compare, tune and reproduce."""

from ._compare import compare
from ._reproduce import reproduce
from ._tune import tune

__all__ = ["compare", "reproduce", "tune"]
