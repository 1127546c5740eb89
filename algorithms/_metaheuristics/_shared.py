"""Parameters that several metaheuristics have."""

from typing import Annotated

from .._parameters import Parameter

Guidance = Annotated[
    float,
    Parameter(
        help="how far moves lean towards weak subsystems; 0 is blind",
        low=0,
        high=100,
        search=(0, 8),
    ),
]
Opening = Annotated[
    float,
    Parameter(
        help="share of a run on a large system that is spent on single, priced changes",
        low=0,
        high=1,
        search=(0, 0.9),
    ),
]
