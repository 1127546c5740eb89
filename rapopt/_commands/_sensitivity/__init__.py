"""`sensitivity`: what becomes of a design, and of its choice, if the mean times are wrong."""

from ._command import sensitivity

__all__ = ["sensitivity"]
