"""A Taguchi experiment as tables and plots, which `tune` and `reproduce` share."""

from functools import partial

from tuning import TaguchiAnalysis
from tuning._taguchi import Experiment

from .. import _words as words
from .._rendering import Plot, Table
from ._main_effects import draw_main_effects
from ._taguchi_data import anova_rows

ANOVA_NOTE = (
    "A factor matters where F is above the critical F (5%). Its contribution is its share of the "
    "variation less what chance would give it, so that of an idle factor can be below 0."
)
CONFIRMATION_NOTE = (
    "The prediction adds up the main effects, so where factors interact it can be far off, or "
    "even impossible. The best levels and the array's best row were run again, on new seeds."
)


def array_table(experiment: Experiment) -> Table:
    plan, analysis = experiment.plan, experiment.analysis
    names = [factor.name for factor in plan.factors]
    return Table(
        ["Row", *names, f"Mean {experiment.response.name}", "S/N (dB)"],
        [
            [
                str(row + 1),
                *map(words.parameter_value, plan.values(levels)),
                words.significant(analysis.means[row], 4),
                f"{analysis.sn_ratios[row]:.2f}",
            ]
            for row, levels in enumerate(plan.levels.tolist())
        ],
        "Each row of the orthogonal array: its setting, and the results of its runs.",
    )


def level_table(experiment: Experiment) -> Table:
    analysis = experiment.analysis
    return Table(
        ["Factor", "Level", f"Mean {experiment.response.name}", "S/N (dB)"],
        [
            [
                factor.name,
                words.parameter_value(value)
                + (" (best)" if level == analysis.best_levels[place] else ""),
                words.significant(analysis.level_means[place][level], 4),
                f"{analysis.level_sn_ratios[place][level]:.2f}",
            ]
            for place, factor in enumerate(experiment.plan.factors)
            for level, value in enumerate(factor.levels)
        ],
        "The mean and the S/N ratio over the rows with each level of each factor.",
        labels=2,
    )


def anova_table(experiment: Experiment) -> Table:
    return Table(
        ["Source", "DoF", "Sum of squares", "F", "Critical F", "p", "Contribution"],
        [
            [
                row["source"],
                str(row["dof"]),
                *(words.significant(row[key]) for key in ("sum_of_squares", "f", "critical_f")),
                words.significant(row["p"], 2),
                f"{row['contribution']:.1f}%",
            ]
            for row in anova_rows(experiment)
        ],
        "The analysis of variance: how much of the variation between rows each factor explains.",
    )


def confirmation_table(experiment: Experiment) -> Table:
    analysis = experiment.analysis
    figures = [
        ("Best levels, as predicted", analysis.predicted_mean, analysis.predicted_sn_ratio),
        ("Best levels, run again", experiment.predicted.mean, experiment.predicted.sn_ratio),
        ("Best row, run again", experiment.best_row.mean, experiment.best_row.sn_ratio),
    ]
    return Table(
        ["Setting", f"Mean {experiment.response.name}", "S/N (dB)"],
        [[name, words.significant(mean, 4), f"{ratio:.2f}"] for name, mean, ratio in figures],
        "What the main effects predict, beside what new runs give.",
    )


def main_effect_plots(experiment: Experiment, paper: TaguchiAnalysis | None = None) -> list[Plot]:
    name, better = experiment.response.name, experiment.response.better
    return [
        Plot(
            partial(draw_main_effects, experiment, "sn_ratio", paper),
            "Main effects on the S/N ratio, of which higher is better.",
            (9, 3.2),
        ),
        Plot(
            partial(draw_main_effects, experiment, "mean", paper),
            f"Main effects on the mean {name}, of which {better} is better.",
            (9, 3.2),
        ),
    ]
