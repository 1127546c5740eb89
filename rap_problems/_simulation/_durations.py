"""The distributions of lives and repair times, each set by its mean and its shape."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from .._arrays import Floats

# Past these shapes, most of the mean lies in draws too rare for any run to meet.
SHAPE_RANGES = {"weibull": (0.1, math.inf), "gamma": (1e-4, math.inf), "lognormal": (0.0, 4.0)}


@dataclass(frozen=True)
class Duration:
    distribution: str
    mean: float
    shape: float

    @property
    def mean_residual(self) -> float:
        """What is left, on average, of the one under way at a random moment: E[X²]/2E[X]."""
        square = {"exponential": 2, "fixed": 1}.get(self.distribution, 1 + 1 / self.shape)
        if self.distribution == "weibull":
            square = math.gamma(1 + 2 / self.shape) / math.gamma(1 + 1 / self.shape) ** 2
        elif self.distribution == "lognormal":
            square = math.exp(self.shape**2)
        return self.mean * square / 2

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        mean, shape = self.mean, self.shape
        match self.distribution:
            case "exponential":
                return rng.exponential(mean, size)
            case "weibull":
                return mean / math.gamma(1 + 1 / shape) * rng.weibull(shape, size)
            case "gamma":
                return rng.gamma(shape, mean / shape, size)
            case "lognormal":
                return rng.lognormal(math.log(mean) - shape**2 / 2, shape, size)
        return np.full(size, mean)

    def draw_under_way(self, rng: np.random.Generator, size: int) -> Floats:
        """The whole length of the one under way at a random moment, of density x·f(x)/mean."""
        mean, shape = self.mean, self.shape
        match self.distribution:
            case "exponential":
                return rng.gamma(2, mean, size)
            case "weibull":
                scale = mean / math.gamma(1 + 1 / shape)
                return scale * rng.gamma(1 + 1 / shape, 1, size) ** (1 / shape)
            case "gamma":
                return rng.gamma(shape + 1, mean / shape, size)
            case "lognormal":
                return rng.lognormal(math.log(mean) + shape**2 / 2, shape, size)
        return np.full(size, mean)

    def stream(self, rng: np.random.Generator, most_at_once: int) -> Callable[[], float]:
        """A function that gives the next draw. numpy makes them in bulk, which is far quicker."""

        def batches() -> Iterator[list[float]]:
            size = 8
            while True:
                size = min(2 * size, most_at_once)
                yield self.draw(rng, size).tolist()

        return itertools.chain.from_iterable(batches()).__next__
