"""The built-in model: a subsystem that works while `k` of its components do.

`_model.py` says how it behaves. All else here computes the same for many options at once.
"""

from ._batch import KOutOfNBatch
from ._model import KOutOfN

__all__ = ["KOutOfN", "KOutOfNBatch"]
