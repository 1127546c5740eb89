"""What many runs say: summaries, rank tests, and one ranking over several problems."""

from ._ranking import OverallTest, Ranking, Standing, rank_overall, with_a_design
from ._ranks import SIGNIFICANCE, RankTest, rank_tests
from ._sample import Sample, Summary, take_samples

__all__ = [
    "SIGNIFICANCE",
    "OverallTest",
    "RankTest",
    "Ranking",
    "Sample",
    "Standing",
    "Summary",
    "rank_overall",
    "rank_tests",
    "take_samples",
    "with_a_design",
]
