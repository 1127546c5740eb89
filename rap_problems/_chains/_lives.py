"""Lives that wear out, in units of their mean."""

import numpy as np

from .._core import Floats


def ending_by(
    distribution: str, shape: Floats | float, age: Floats
) -> tuple[Floats, Floats, Floats]:
    """F, 1 - F and M: the chances of failing by an age and of not, and the mean time to either."""
    from scipy import special

    age = np.minimum(age, 1e300)
    if distribution == "fixed":
        return np.where(age < 1, 0.0, 1.0), np.where(age < 1, 1.0, 0.0), np.minimum(age, 1)
    if distribution == "weibull":
        with np.errstate(over="ignore"):
            hazard = (age * special.gamma(1 + 1 / shape)) ** shape
        failing, lasting = -np.expm1(-hazard), np.exp(-hazard)
        of_failed = special.gammainc(1 + 1 / shape, hazard)
    elif distribution == "gamma":
        scaled = age * shape
        failing, lasting = special.gammainc(shape, scaled), special.gammaincc(shape, scaled)
        of_failed = special.gammainc(shape + 1, scaled)
    else:
        score = np.log(age) / shape + shape / 2
        failing, lasting = special.ndtr(score), special.ndtr(-score)
        of_failed = special.ndtr(score - shape)
    # `of_failed` is the part of the mean life that the lives shorter than the age make up.
    return failing, lasting, of_failed + age * lasting


def age_at_hazard(distribution: str, shape: float, hazards: Floats) -> Floats:
    """The ages at which -ln(1 - F) has these values. A fixed life has one, just short of it."""
    from scipy import special

    ages: Floats = np.array([0.994])
    if distribution == "weibull":
        ages = hazards ** (1 / shape) / special.gamma(1 + 1 / shape)
    elif distribution == "gamma":
        ages = special.gammainccinv(shape, np.exp(-hazards)) / shape
    elif distribution == "lognormal":
        ages = np.exp(-shape * special.ndtri(np.exp(-hazards)) - shape**2 / 2)
    return ages
