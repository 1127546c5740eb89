"""The event loop for subsystems with common causes, failed starts, maintenance or stock.

Each of the four has a file. They act on an `Equipment`, and a `BehaviourShop` puts them together.
"""

from ._shop import BehaviourShop

__all__ = ["BehaviourShop"]
