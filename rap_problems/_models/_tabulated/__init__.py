"""Users' models as a batch: each is asked about one option at a time, and the answers are kept."""

from ._making import batch_of_models

__all__ = ["batch_of_models"]
