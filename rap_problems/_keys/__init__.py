"""What problem files are made of: checked values, declared keys, and a plain subsystem."""

from ._declarations import REPAIRMEN, CountedDecision, Decisions, Key, declared_keys

__all__ = ["REPAIRMEN", "CountedDecision", "Decisions", "Key", "declared_keys"]
