"""What problem files are made of: checked values, declared keys, and a plain subsystem."""

from ._declarations import CountedDecision, Key, declared_keys

__all__ = ["CountedDecision", "Key", "declared_keys"]
