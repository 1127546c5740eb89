"""Capacity against demand: what is asked for, and what a part of the system can carry."""

from ._carried import Carried
from ._curve import DemandCurve, curve_of

__all__ = ["Carried", "DemandCurve", "curve_of"]
