"""The distributions of lives and repair times, each set by its mean and its shape."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, ndtr

from .._core import Floats

# Past these shapes, most of the mean lies in draws too rare for any run to meet.
SHAPE_RANGES = {"weibull": (0.1, math.inf), "gamma": (1e-4, math.inf), "lognormal": (0.0, 4.0)}
# Batches of draws double from this size, so that a stream that is seldom used holds few.
_FIRST_BATCH = 16
# A life that wears out is over by this many of its means, and these points integrate it to 0.05%.
_MOST_MEANS, _POINTS = 1000, 20_000

# A function that gives the next draw, and one that makes such a function for a distribution.
Draw = Callable[[], float]
Streams = Callable[["Duration"], Draw]


@dataclass(frozen=True)
class Duration:
    """The distribution of a life, of a repair time, or of another length of time."""

    distribution: str
    mean: float
    shape: float

    @property
    def mean_residual(self) -> float:
        """What is left, on average, of the one under way at a random moment: E[X²]/2E[X]."""
        # E[X²], in units of the squared mean.
        second_moment = {"exponential": 2, "fixed": 1}.get(self.distribution, 1 + 1 / self.shape)
        if self.distribution == "weibull":
            second_moment = math.gamma(1 + 2 / self.shape) / math.gamma(1 + 1 / self.shape) ** 2
        elif self.distribution == "lognormal":
            second_moment = math.exp(self.shape**2)
        return self.mean * second_moment / 2

    def chance_by(self, time: Floats | float) -> Floats:
        """The chance that it has ended by a time above 0."""
        in_means, shape = np.asarray(time / self.mean), self.shape
        match self.distribution:
            case "exponential" | "gamma":
                chance = gammainc(shape, shape * in_means)
            case "weibull":
                with np.errstate(over="ignore"):
                    chance = -np.expm1(-((in_means * math.gamma(1 + 1 / shape)) ** shape))
            case "lognormal":
                chance = ndtr(np.log(in_means) / shape + shape / 2)
            case _:
                chance = in_means >= 1
        return np.asarray(chance, dtype=float)

    def mean_up_to(self, limit: float) -> float:
        """The mean of a life that wears out, if it is cut short at the limit."""
        end = min(limit, _MOST_MEANS * self.mean)
        times = np.geomspace(min(end, self.mean) / _POINTS, end, _POINTS)
        lasting = 1 - self.chance_by(times)
        return float(times[0] + np.diff(times) @ (lasting[1:] + lasting[:-1]) / 2)

    def draw(self, random: np.random.Generator, size: int) -> Floats:
        """`size` independent durations."""
        mean, shape = self.mean, self.shape
        match self.distribution:
            case "exponential":
                return random.exponential(mean, size)
            case "weibull":
                return mean / math.gamma(1 + 1 / shape) * random.weibull(shape, size)
            case "gamma":
                return random.gamma(shape, mean / shape, size)
            case "lognormal":
                return random.lognormal(math.log(mean) - shape**2 / 2, shape, size)
        return np.full(size, mean)

    def draw_under_way(self, random: np.random.Generator, size: int) -> Floats:
        """The whole length of the one under way at a random moment, of density x·f(x)/mean."""
        mean, shape = self.mean, self.shape
        match self.distribution:
            case "exponential":
                return random.gamma(2, mean, size)
            case "weibull":
                scale = mean / math.gamma(1 + 1 / shape)
                return scale * random.gamma(1 + 1 / shape, 1, size) ** (1 / shape)
            case "gamma":
                return random.gamma(shape + 1, mean / shape, size)
            case "lognormal":
                return random.lognormal(math.log(mean) + shape**2 / 2, shape, size)
        return np.full(size, mean)

    def stream(self, random: np.random.Generator, most_at_once: int) -> Draw:
        """A function that gives the next draw. numpy makes them in bulk, which is far quicker."""

        def batches() -> Iterator[list[float]]:
            size = min(_FIRST_BATCH, most_at_once)
            while True:
                yield self.draw(random, size).tolist()
                size = min(2 * size, most_at_once)

        return itertools.chain.from_iterable(batches()).__next__
