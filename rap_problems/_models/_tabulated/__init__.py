"""Users' models as a batch: each is asked about one option at a time, and the answers are kept."""

from ._batch import TabulatedBatch

__all__ = ["TabulatedBatch"]
