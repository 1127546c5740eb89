"""The document of a result of `tune`, and its plots."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from algorithms._core import Value
from algorithms._running import Method
from rap_problems import InputError
from tuning._settings import Factor, History, Range, Verdict
from tuning._taguchi import Experiment

from ... import _words as words
from ..._rendering import Block, Document, Plot, Section, Table
from ..._rendering._canvas import COLOURS, Axes, axes_or_new, label
from ..._studies import _taguchi as taguchi
from ._result import Tuning

_TRIALS_LISTED = 10
_OUTCOMES = {
    "better": "better than the default",
    "worse": "worse than the default",
    "unclear": "not clearly different from the default",
}


def document_of(result: Tuning) -> Document:
    search, tuned = result._search, result._default.changed(result.best).setting
    sections = [
        Section("Parameters", [_parameter_table(result._factors, result._default, result.best)]),
        Section("Verdict", _verdict_blocks(result.verdict, result.test_verdict)),
        *(
            _history_sections(search, result)
            if isinstance(search, History)
            else _experiment_sections(search)
        ),
    ]
    figures = [
        ("Tuned on", ", ".join(result.verdict.problems)),
        ("Trials", f"{result.trials:,}, of {words.counted(result.runs, 'run')} a problem"),
        ("Budget", words.counted(result.evaluations, "evaluation")),
    ]
    if result.out:
        figures.append(("Config file", str(result.out / "best.toml")))
    if tuned == result._default.setting:
        answer = "Tuning did not help: no setting tried did better than the default."
    else:
        answer = _verdict_in_words(result.verdict, result.test_verdict)
    title = f"Tuning {result._label} with {result.method.capitalize()}"
    return Document(title, answer, figures, sections, result._notes())


def _verdict_in_words(verdict: Verdict, test: Verdict | None) -> str:
    decisive = (test or verdict).outcome
    lead = {
        "better": "Tuning helped",
        "worse": "Tuning did not help, so keep the default",
        "unclear": "Tuning did not help beyond chance",
    }[decisive]
    if decisive == "unclear" and verdict.outcome == "better":
        lead = "Tuning helped only on the problems that it saw"
    answer = f"{lead}. On fresh seeds the tuned setting is {_outcome(verdict)}."
    return f"{answer} On the held-out problems it is {_outcome(test)}." if test else answer


def _outcome(verdict: Verdict) -> str:
    return (
        f"{_OUTCOMES[verdict.outcome]}, with a score of {words.significant(verdict.tuned)} "
        f"against {words.significant(verdict.default)}"
    )


def _verdict_blocks(verdict: Verdict, test: Verdict | None) -> list[Block]:
    verdicts = {"Fresh seeds": verdict, **({"Held out": test} if test else {})}
    columns = [
        [
            f"{words.significant(each.default)} ({each.default_hits}/{each.runs} hits)",
            f"{words.significant(each.tuned)} ({each.tuned_hits}/{each.runs} hits)",
            words.significant(each.difference),
            " to ".join(map(words.significant, each.interval)),
        ]
        for each in verdicts.values()
    ]
    rows = zip(["Default", "Tuned", "Difference", "Its 95% interval"], *columns, strict=True)
    held_out = f" Held out: {', '.join(test.problems)}." if test else ""
    return [
        Table(
            ["Mean score", *verdicts],
            list(rows),
            "The default and the tuned setting, on new seeds.",
        ),
        "A run's score is the square root of its gap, plus up to 0.01 for the evaluations that it "
        f"took to reach the optimum, or 2 if it has no design. Smaller is better.{held_out}",
    ]


def _parameter_table(
    factors: Sequence[Factor], default: Method, best: Mapping[str, Value]
) -> Table:
    tried = {name: _tried(factor) for factor in factors for name in factor.parameters}
    return Table(
        ["Parameter", "Chosen from", "Default", "Tuned"],
        [
            [
                name,
                tried.get(name, "fixed"),
                words.parameter_value(value),
                words.parameter_value(best.get(name, value)),
            ]
            for name, value in default.setting.items()
            if name in tried or name in best
        ],
        "Each parameter's range in the search, its default and its tuned value.",
        labels=2,
    )


def _tried(factor: Factor) -> str:
    if not isinstance(span := factor.values, Range):
        return ", ".join(map(words.parameter_value, span))
    low, high = map(words.parameter_value, (span.low, span.high))
    return f"{low} to {high}{' (log)' if span.log else ''}"


def _experiment_sections(experiment: Experiment) -> list[Section]:
    chosen = "best levels" if experiment.best is experiment.predicted else "best row"
    confirmation = f"{taguchi.CONFIRMATION_NOTE} The tuned setting is that of the {chosen}."
    effects: list[Block] = [taguchi.level_table(experiment), *taguchi.main_effect_plots(experiment)]
    return [
        Section(f"The {experiment.plan.array} array", [taguchi.array_table(experiment)]),
        Section("Main effects", effects),
        Section("Analysis of variance", [taguchi.anova_table(experiment), taguchi.ANOVA_NOTE]),
        Section("Confirmation", [taguchi.confirmation_table(experiment), confirmation]),
    ]


def _history_sections(history: History, result: Tuning) -> list[Section]:
    pruned = sum(trial.pruned for trial in history.trials)
    summary = f"{pruned:,} of {words.counted(len(history.trials), 'trial')} were pruned."
    if history.finalists:
        summary += f" The best {len(history.finalists)} ran again on new seeds, in a final."
    if history.storage:
        summary += f" The study is {history.name} in {history.storage}"
    ranked = sorted(enumerate(history.trials), key=lambda entry: (entry[1].pruned, entry[1].score))
    leaders = Table(
        ["Trial", "Setting", "Runs", "Score"],
        [
            [
                str(number),
                words.parameter_values(trial.setting),
                str(trial.runs),
                words.significant(trial.score),
            ]
            for number, trial in ranked[:_TRIALS_LISTED]
        ],
        "The trials with the lowest scores.",
        labels=2,
    )
    caption = "Each trial's score on the seeds of the search. A pruned one's is over fewer runs."
    sections = [
        Section("Trials", [summary, Plot(partial(plot_tuning_history, result), caption)]),
        Section("The best trials", [leaders], detail=True),
    ]
    if shares := history.importances:
        rows = [[name, f"{share:.0%}"] for name, share in shares.items()]
        table = Table(
            ["Parameter", "Importance"], rows, "Each parameter's share of the importance."
        )
        caption = "How much each parameter decides whether a trial is among the best quarter."
        plot = Plot(partial(plot_importance, result), caption, (9, 0.9 + 0.3 * len(shares)))
        sections.append(Section("Importance", [table, plot]))
    return sections


def plot_tuning_history(result: Tuning, ax: "Axes | None" = None) -> "Axes":
    """Each trial's score, and the best so far."""
    from matplotlib.ticker import MaxNLocator

    trials, ax = _history(result).trials, axes_or_new(ax)
    numbers, scores = np.arange(len(trials)), np.array([trial.score for trial in trials])
    pruned = np.array([trial.pruned for trial in trials])
    if pruned.any():
        ax.plot(numbers[pruned], scores[pruned], "x", color="0.55", ms=5, label="pruned")
    ax.plot(numbers[~pruned], scores[~pruned], "o", color=COLOURS[0], ms=5, label="complete")
    best = np.minimum.accumulate(np.where(pruned, np.inf, scores))
    ax.step(numbers, best, where="post", color=COLOURS[1], label="best so far")
    if scores.min() > 0 and scores.max() > 10 * scores.min():
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel="Trial", ylabel="Score (smaller is better)")
    ax.grid(axis="y", alpha=0.3)
    ax.legend(frameon=False, fontsize="small", ncols=3, loc="lower left", bbox_to_anchor=(0, 1))
    return ax


def plot_importance(result: Tuning, ax: "Axes | None" = None) -> "Axes":
    """How much each parameter decides whether a trial is among the best quarter."""
    shares, ax = _history(result).importances, axes_or_new(ax)
    bars = ax.barh(range(len(shares)), [100 * share for share in shares.values()], color=COLOURS[0])
    ax.bar_label(bars, fmt="{:.0f}%", padding=3)
    ax.set_yticks(range(len(shares)), [label(name) for name in shares])
    ax.yaxis.set_inverted(True)
    ax.margins(x=0.12)
    ax.set_xlabel("Importance (%)" if shares else "These trials cannot tell the parameters apart")
    return ax


def _history(result: Tuning) -> History:
    if not isinstance(history := getattr(result, "_search", None), History):
        raise InputError('this plot needs a result of tune(..., method="optuna").')
    return history
