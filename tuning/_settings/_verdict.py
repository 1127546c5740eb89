"""Whether a tuned setting beats the default, on seeds that tuning never saw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from algorithms._running import Method

from .._runs import RunRecord
from ._scoring import SettingScorer


@dataclass(frozen=True)
class Verdict:
    """A tuned setting beside the default: mean scores and hits over `runs` runs of each.

    `interval` is the 95% interval of `difference`, the tuned score less the default's.
    """

    problems: tuple[str, ...]
    runs: int
    default: float
    tuned: float
    default_hits: int
    tuned_hits: int
    difference: float
    interval: tuple[float, float]
    outcome: Literal["better", "worse", "unclear"]


def judge(
    scorer: SettingScorer, default: Method, tuned: Method, seeds: Sequence[int]
) -> tuple[Verdict, list[RunRecord], list[RunRecord]]:
    """The verdict, with the default's runs and the tuned setting's."""
    from scipy.special import stdtrit

    before, after = (
        replace(scorer, method=method).run(({}, seed) for seed in seeds)
        for method in (default, tuned)
    )
    scorer = scorer.improved_by(before + after)
    old, new = scorer.scores(before), scorer.scores(after)
    # Seeds are independent and problems are given, so each seed is one paired observation.
    differences = (new - old).mean(axis=1)
    middle, count = float(differences.mean()), len(seeds)
    margin = float(stdtrit(count - 1, 0.975) * differences.std(ddof=1) / math.sqrt(count))
    references = [*scorer.references] * count
    verdict = Verdict(
        problems=tuple(reference.case.label for reference in scorer.references),
        runs=old.size,
        default=float(old.mean()),
        tuned=float(new.mean()),
        default_hits=sum(best.is_hit(run) for best, run in zip(references, before, strict=True)),
        tuned_hits=sum(best.is_hit(run) for best, run in zip(references, after, strict=True)),
        difference=middle,
        interval=(middle - margin, middle + margin),
        outcome="better" if middle + margin < 0 else "worse" if middle - margin > 0 else "unclear",
    )
    return verdict, before, after
