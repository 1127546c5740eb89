"""Parameters that several metaheuristics have."""

from typing import Annotated

from .._parameters import declare

Guidance = Annotated[float, declare("lean to weak subsystems; 0 is blind", 0, 100, (0, 8))]
OpeningShare = Annotated[
    float, declare("share of a large run spent on priced local search", 0, 1, (0, 0.95))
]
