"""What a comparison says of all its problems together, in words and in tables."""

from collections import Counter
from collections.abc import Sequence

from rap_problems._core import joined, listed
from tuning._statistics import SIGNIFICANCE, Summary, with_a_design

from ... import _words as words
from ..._rendering import Table
from ._result import Comparison

RANKING_NOTE = (
    "On each problem the algorithms are ranked by their median run. An excess is value / optimum "
    "- 1, on the loss -ln A or on the cost being minimised. A run with no feasible design counts "
    "as infinitely far, and a dash stands for an infinite median."
)
_FEW_RUNS = 10


def ranking_in_words(result: Comparison) -> str:
    """Who leads, and what the tests make of that."""
    overall, (leader, *others) = result._overall, result.ranking
    problems = words.counted(overall.problems, "problem")
    total = words.counted(result.runs * overall.problems, "run")
    hits = f"reached {goal_in_words(result)} in {leader.hits:,} of {total}"
    if not others:
        return f"Over {problems}, {leader.algorithm} {hits}."
    level = [each.algorithm for each in result.ranking if each.mean_rank == leader.mean_rank]
    if len(level) == 1:
        lead = f"Over {problems}, {leader.algorithm} ranks first, and {hits}."
    else:
        lead = f"Over {problems}, {listed(level)} share the first rank; {leader.algorithm} {hits}."
    if any(test.better for test in result.overall_tests):
        return f"{lead} {_wins_over_the_problems(result)}"
    return f"{lead} {_why_no_winner(result)} {wins_on_single_problems(result)}"


def goal_in_words(result: Comparison) -> str:
    proved = all(samples[0].reference.proved for samples in with_a_design(result._samples))
    if result.resources:
        return "the whole exact front" if proved else "the whole best known front"
    return "the optimum" if proved else "the best known design"


def wins_on_single_problems(result: Comparison) -> str:
    tests = "rank test" if len(result._samples) == 1 else "single-problem rank test"
    wins = Counter(test.better for test in result.tests if test.better)
    if not wins:
        few = ", but so few runs can miss even a large one" if result.runs < _FEW_RUNS else ""
        return f"The {tests}s show no difference beyond chance{few}."
    winners = joined([f"{name} wins {count}" for name, count in wins.most_common()])
    return f"Of {words.counted(len(result.tests), tests)}, {winners}."


def _wins_over_the_problems(result: Comparison) -> str:
    """Of the best ranked algorithm that wins any test."""
    names = [ranked.algorithm for ranked in result.ranking]
    winner = next(name for name in names if _beaten_by(name, result))
    beaten = _beaten_by(winner, result)
    rest = [name for name in names if name != winner and name not in beaten]
    is_sole_leader = (
        winner == names[0] and result.ranking[0].mean_rank < result.ranking[1].mean_rank
    )
    who = "It" if is_sole_leader else winner
    if not rest and len(beaten) > 1:
        return f"{who} is better than each of the others beyond chance."
    unshown = f"; that is not shown against {listed(rest)}" if rest else ""
    return f"{who} is better than {listed(beaten)} beyond chance{unshown}."


def _why_no_winner(result: Comparison) -> str:
    overall = result._overall
    needed = (
        f"for the signed-rank test, which needs {overall.problems_needed} to reach "
        f"{SIGNIFICANCE:.0%} with {len(result.ranking)} algorithms."
    )
    if overall.problems < overall.problems_needed:
        return f"The problems are too few {needed}"
    if not overall.untied:
        return "The median runs tie on every problem."
    if overall.untied < overall.problems_needed:
        untied = words.counted(overall.untied, "problem")
        return f"The median runs differ on only {untied}, too few {needed}"
    return f"No signed-rank test over the problems reaches {SIGNIFICANCE:.0%} once corrected."


def _beaten_by(name: str, result: Comparison) -> list[str]:
    won = [{test.first, test.second} for test in result.overall_tests if test.better == name]
    return [each.algorithm for each in result.ranking if {name, each.algorithm} in won]


def ranking_table(result: Comparison) -> Table:
    places = {each.algorithm: place for place, each in enumerate(result.ranking, 1)}
    total = result.runs * result._overall.problems
    header = ["No.", "Algorithm", "Mean rank", "Hits", "Median excess"]
    rows = [
        [
            str(places[each.algorithm]),
            each.algorithm,
            f"{each.mean_rank:.2f}",
            f"{each.hits}/{total}",
            words.significant_percent(each.median_excess),
        ]
        for each in result.ranking
    ]
    caption = f"The ranking over {words.counted(result._overall.problems, 'problem')}."
    if any(test.better for test in result.overall_tests):
        header.append("Beats no.")
        for row, name in zip(rows, places, strict=True):
            row.append(", ".join(str(places[each]) for each in _beaten_by(name, result)) or "none")
        caption += " To beat another is to win their signed-rank test."
    if result.friedman_p is not None:
        caption += f" Friedman's test gives p = {words.significant(result.friedman_p, 2)}."
    return Table(header, rows, caption, labels=2)


def overall_test_table(result: Comparison) -> Table:
    rows = [
        [
            test.first,
            test.second,
            test.better or "neither",
            words.significant(test.p, 2),
            words.significant(test.p_holm, 2),
        ]
        for test in result.overall_tests
    ]
    caption = (
        "Two-sided Wilcoxon signed-rank tests of the median excesses over the problems, with "
        f"Holm's correction over the pairs, at {SIGNIFICANCE:.0%}."
    )
    return Table(["First", "Second", "Better", "p", "Corrected p"], rows, caption, labels=3)


def excess_tables(result: Comparison, columns: int) -> list[Table]:
    """A row for each problem and a column for each algorithm, with at most `columns` a table."""
    caption = f"The median excess on each problem, and in brackets the hits of {result.runs:,}."
    firsts = [rows[0] for rows in result._rows_by_problem]
    if unproved := [row.problem for row in firsts if row.optimum is not None and not row.proved]:
        caption += f" It is over the best known design for {listed(unproved)}."
    names = list(result._methods)
    return [
        Table(
            ["Problem", *names[first : first + columns]],
            [
                [rows[0].problem, *_excess_cells(rows[first : first + columns])]
                for rows in result._rows_by_problem
            ],
            caption,
        )
        for first in range(0, len(names), columns)
    ]


def _excess_cells(rows: Sequence[Summary]) -> list[str]:
    return [f"{words.significant_percent(row.median_excess)} ({row.hits})" for row in rows]
