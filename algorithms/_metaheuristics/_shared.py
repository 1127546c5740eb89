"""Parameters that several metaheuristics have."""

from typing import Annotated

from .._parameters import Parameter, declare

Guidance = Annotated[
    float, Parameter(help="has no effect; older configs may set it", low=0, high=100)
]
OpeningShare = Annotated[
    float, declare("share of a large run spent on priced local search", 0, 1, (0, 0.95))
]
