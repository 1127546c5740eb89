"""The public names that need pymoo's algorithms, which are slow to import."""

from ._metaheuristics._classic import ClassicPSO, ClassicSA, classic_fitness
from ._metaheuristics._ga import GA
from ._metaheuristics._ils import ILS
from ._metaheuristics._pso import PSO
from ._metaheuristics._sa import SA
from ._operators._genetic import (
    ExchangeMutation,
    FeasibleSampling,
    LimitRepair,
    SubsystemCrossover,
)

__all__ = [
    "GA",
    "ILS",
    "PSO",
    "SA",
    "ClassicPSO",
    "ClassicSA",
    "ExchangeMutation",
    "FeasibleSampling",
    "LimitRepair",
    "SubsystemCrossover",
    "classic_fitness",
]
