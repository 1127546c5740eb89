"""What higher limits would buy, and how much less would do."""

from ._steps import WhatNext, is_quick, what_next_after

__all__ = ["WhatNext", "is_quick", "what_next_after"]
