"""What many runs say: summaries, rank tests, and one ranking over several problems."""

from ._ranking import OverallTest, RankedAlgorithm, Ranking, rank_overall, with_a_design
from ._ranks import SIGNIFICANCE, RankTest, rank_tests
from ._sample import FrontSummary, Sample, Summary, take_samples

__all__ = [
    "SIGNIFICANCE",
    "FrontSummary",
    "OverallTest",
    "RankTest",
    "RankedAlgorithm",
    "Ranking",
    "Sample",
    "Summary",
    "rank_overall",
    "rank_tests",
    "take_samples",
    "with_a_design",
]
