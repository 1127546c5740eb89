"""The public names that need pymoo's algorithms, which are slow to import."""

from ._metaheuristics._classic import ClassicPSO as ClassicPSO
from ._metaheuristics._classic import ClassicSA as ClassicSA
from ._metaheuristics._classic import classic_fitness as classic_fitness
from ._metaheuristics._ga import GA as GA
from ._metaheuristics._ils import ILS as ILS
from ._metaheuristics._pso import PSO as PSO
from ._metaheuristics._sa import SA as SA
from ._operators._genetic import ExchangeMutation as ExchangeMutation
from ._operators._genetic import FeasibleSampling as FeasibleSampling
from ._operators._genetic import LimitRepair as LimitRepair
from ._operators._genetic import SubsystemCrossover as SubsystemCrossover
