"""The event loop for subsystems with common causes, failed starts, maintenance or stock.

It also runs those with a capacity. Each of the four behaviours has a file. They act on an
`Equipment`, and a `BehaviourShop` puts them together.
"""

from ._equipment import Equipment
from ._shop import BehaviourShop

__all__ = ["BehaviourShop", "Equipment"]
