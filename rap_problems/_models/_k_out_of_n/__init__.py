"""The built-in model: a subsystem that works while `k` of its components do.

`_model.py` is one option's chain, and `_composition.py` solves many options' chains at once. Both
take in the behaviours through their base class, and no file here names one.
"""

from ._batch import KOutOfNBatch
from ._model import KOutOfN
from ._words import traits_of

__all__ = ["KOutOfN", "KOutOfNBatch", "traits_of"]
