"""The parts of what `tune` has to say."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from algorithms._inner import Method, Value
from tuning._history import History
from tuning._space import Factor, Range
from tuning._taguchi._experiment import Experiment
from tuning._verdict import Verdict

from .._documents import Block, Plot, Section, Table
from .._results._words import counted
from . import _taguchi_blocks as taguchi
from . import _wording as say
from ._plots import plot_importance, plot_tuning_history
from ._run_rows import Row

if TYPE_CHECKING:
    from ._tuning import Tuning

_TRIALS_LISTED = 10
_OUTCOMES = {
    "better": "better than the default",
    "worse": "worse than the default",
    "unclear": "not clearly different from the default",
}


def verdict_in_words(verdict: Verdict, test: Verdict | None) -> str:
    decisive = (test or verdict).outcome
    lead = {
        "better": "Tuning helped",
        "worse": "Tuning did not help, so keep the default",
        "unclear": "Tuning did not help beyond chance",
    }[decisive]
    if decisive == "unclear" and verdict.outcome == "better":
        lead = "Tuning helped only on the problems that it saw"
    words = f"{lead}. On fresh seeds the tuned setting is {_outcome(verdict)}."
    return f"{words} On the held-out problems it is {_outcome(test)}." if test else words


def _outcome(verdict: Verdict) -> str:
    return (
        f"{_OUTCOMES[verdict.outcome]}, with a score of {say.figure(verdict.tuned)} "
        f"against {say.figure(verdict.default)}"
    )


def verdict_blocks(verdict: Verdict, test: Verdict | None) -> list[Block]:
    verdicts = {"Fresh seeds": verdict, **({"Held out": test} if test else {})}
    columns = [
        [
            f"{say.figure(each.default)} ({each.default_hits}/{each.runs} hits)",
            f"{say.figure(each.tuned)} ({each.tuned_hits}/{each.runs} hits)",
            say.figure(each.difference),
            " to ".join(map(say.figure, each.interval)),
        ]
        for each in verdicts.values()
    ]
    rows = zip(["Default", "Tuned", "Difference", "Its 95% interval"], *columns, strict=True)
    held_out = f" Held out: {', '.join(test.problems)}." if test else ""
    return [
        Table(["Mean score", *verdicts], list(rows)),
        "A run's score is the square root of its gap, plus up to 0.01 for the evaluations that it "
        f"took to reach the optimum, or 2 if it has no design. Smaller is better.{held_out}",
    ]


def parameter_table(factors: Sequence[Factor], default: Method, best: Mapping[str, Value]) -> Table:
    tried = {name: _tried(factor) for factor in factors for name in factor.parameters}
    return Table(
        ["Parameter", "Tried", "Default", "Tuned"],
        [
            [name, tried.get(name, "fixed"), say.level(value), say.level(best.get(name, value))]
            for name, value in default.setting.items()
            if name in tried or name in best
        ],
        labels=2,
    )


def _tried(factor: Factor) -> str:
    if not isinstance(span := factor.values, Range):
        return ", ".join(map(say.level, span))
    return f"{say.level(span.low)} to {say.level(span.high)}{' (log)' if span.log else ''}"


def experiment_sections(experiment: Experiment) -> list[Section]:
    chosen = "best levels" if experiment.best is experiment.predicted else "best row"
    confirmation = f"{taguchi.CONFIRMATION_NOTE} The tuned setting is that of the {chosen}."
    effects: list[Block] = [taguchi.level_table(experiment), *taguchi.main_effect_plots(experiment)]
    return [
        Section(f"The {experiment.plan.array} array", [taguchi.array_table(experiment)]),
        Section("Main effects", effects),
        Section("Analysis of variance", [taguchi.anova_table(experiment), taguchi.ANOVA_NOTE]),
        Section("Confirmation", [taguchi.confirmation_table(experiment), confirmation]),
    ]


def history_sections(history: History, result: "Tuning") -> list[Section]:
    pruned = sum(trial.pruned for trial in history.trials)
    summary = f"{pruned:,} of {counted(len(history.trials), 'trial')} were pruned."
    if history.storage:
        summary += f" The study is {history.name} in {history.storage}"
    ranked = sorted(enumerate(history.trials), key=lambda entry: (entry[1].pruned, entry[1].score))
    leaders = Table(
        ["Trial", "Setting", "Runs", "Score"],
        [
            [str(number), say.setting(trial.setting), str(trial.runs), say.figure(trial.score)]
            for number, trial in ranked[:_TRIALS_LISTED]
        ],
        labels=2,
    )
    caption = "Each trial's score on the seeds of the search. A pruned one's is over fewer runs."
    sections = [
        Section("Trials", [summary, Plot(partial(plot_tuning_history, result), caption)]),
        Section("The best trials", [leaders], detail=True),
    ]
    if shares := history.importances:
        table = Table(["Parameter", "Importance"], [[k, f"{v:.0%}"] for k, v in shares.items()])
        caption = "How much each parameter decides whether a trial is among the best quarter."
        plot = Plot(partial(plot_importance, result), caption, (9, 0.9 + 0.3 * len(shares)))
        sections.append(Section("Importance", [table, plot]))
    return sections


def history_data(history: History) -> dict[str, Any]:
    return {
        "study_name": history.name,
        "storage": history.storage,
        "history": [
            {
                "parameters": each.setting,
                "score": each.score,
                "pruned": each.pruned,
                "runs": each.runs,
            }
            for each in history.trials
        ],
        "importance": history.importances,
    }


def trial_rows(history: History) -> list[Row]:
    return [
        {
            "trial": number,
            "score": trial.score,
            "pruned": trial.pruned,
            "runs": trial.runs,
            **{f"parameters.{name}": value for name, value in trial.setting.items()},
        }
        for number, trial in enumerate(history.trials)
    ]
