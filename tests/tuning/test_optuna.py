import itertools
import traceback
from contextlib import ExitStack
from dataclasses import replace
from typing import Annotated

import numpy as np
import optuna
import pytest
from optuna.trial import TrialState

from algorithms import Parameter
from algorithms._running import Method
from rap_problems import InputError
from tests.tuning.runs import scorer_of
from tuning._optuna import StoredStudy, run_study
from tuning._settings import Factor, declared_space, with_final

Share = Annotated[float, Parameter(search=(0, 1))]


def bowl(seed, x, idle):
    return 1 + (x - 0.3) ** 2 + np.random.default_rng(seed).uniform(0, 1e-3)


def study(trials, storage=None, formula=bowl, workers=1, factors=None):
    scorer = scorer_of(formula, workers)
    with ExitStack() as stack:
        stored = storage and StoredStudy(storage, "s", stack)
        history = run_study(scorer, factors or declared_space(scorer.method), trials, 6, 1, stored)
    return history, scorer.runner.workers.made


def outline(history):
    return [(trial.setting, trial.score, trial.pruned, trial.runs) for trial in history.trials]


def test_the_search_starts_at_the_default_and_finds_the_bottom_with_pruning():
    history, made = study(30)
    assert history.trials[0].setting == {"x": 0.9, "idle": 0.5}
    assert history.best.setting["x"] == pytest.approx(0.3, abs=0.03)
    assert made == sum(trial.runs for trial in history.trials) < 0.85 * 30 * 6
    assert history.importances["x"] > history.importances["idle"]


def test_the_first_trials_meet_every_pair_of_ends_and_middles():
    history, _ = study(10)
    tried = {tuple(trial.setting.values()) for trial in history.trials[1:]}
    assert tried == set(itertools.product([0, 0.5, 1], repeat=2))


def test_the_best_corner_is_found_though_no_row_of_the_array_has_it():
    def slopes(a: Share = 0.4, b: Share = 0.4, c: Share = 0.4, d: Share = 0.4): ...

    scorer = scorer_of(lambda seed, a, b, c, d: 1.001 + (a + (1 - b) + c + (1 - d)) / 100)
    scorer = replace(scorer, method=Method("toy", slopes, {}))
    history = run_study(scorer, declared_space(scorer.method), 11, 1, 1, None)
    assert history.best is history.trials[10]
    assert history.best.setting == {"a": 0, "b": 1, "c": 0, "d": 1}


def test_a_trial_that_was_only_lucky_in_its_seeds_loses_the_final():
    def lucky_at_0(seed, x, idle):
        return 1.2 if x else 1.1 if seed < 100 else 9

    scorer = scorer_of(lucky_at_0)
    history = run_study(scorer, declared_space(scorer.method), 25, 2, 1, None)
    assert history.best.setting["x"] == 0 != with_final(scorer, history, 2, 1).best.setting["x"]
    earlier = [replace(trial, may_be_finalist=False) for trial in history.trials]
    assert not with_final(scorer, replace(history, trials=earlier), 2, 1).finalists


def test_settings_that_find_nothing_are_pruned_at_a_finite_score():
    history, _ = study(10, formula=lambda seed, x, idle: 1.5 if x > 0.5 else None)
    empty = [trial for trial in history.trials if trial.setting["x"] <= 0.5]
    assert {(trial.score, trial.pruned) for trial in empty} == {(2, True)}


def test_neither_resuming_nor_more_workers_change_a_trial(tmp_path):
    file = tmp_path / "odd {name} 100%?.db"
    study(5, file)
    resumed, made = study(13, file)
    assert outline(resumed) == outline(study(13, workers=5)[0])
    assert made == sum(trial.runs for trial in resumed.trials[5:])
    assert len({tuple(trial.setting.values()) for trial in resumed.trials}) == 13


def test_few_levels_are_all_tried_before_any_is_repeated():
    factors = [Factor(("x",), (0.1, 0.3, 0.5, 0.7)), Factor(("idle",), (0.0, 0.1, 1.0))]
    history, _ = study(13, factors=factors)
    assert len({tuple(trial.setting.values()) for trial in history.trials[:12]}) == 12


def test_a_stored_repeat_is_a_trial_even_if_other_settings_were_left(tmp_path):
    url = f"sqlite:///{tmp_path}/s.db"
    study(3, url)
    stored = optuna.load_study(study_name="s", storage=url)
    keys = ("params", "distributions", "value", "intermediate_values")
    stored.add_trial(optuna.create_trial(**{key: getattr(stored.trials[0], key) for key in keys}))
    history, made = study(4, url)
    assert (made, history.trials[3].setting) == (0, history.trials[0].setting)


def test_optuna_opens_the_study_and_unfinished_trials_do_not_count(tmp_path):
    # What a kill leaves while the tables are being made.
    (tmp_path / ".s.db.tmp").write_bytes(b"SQLite format 3\0 and no more")
    url = f"sqlite:///{tmp_path}/s.db"
    study(3, url)
    optuna.load_study(study_name=None, storage=url).ask()
    history, _ = study(6, url)
    stored = optuna.load_study(study_name="s", storage=url)
    assert len(stored.get_trials(states=(TrialState.COMPLETE, TrialState.PRUNED))) == 6
    assert stored.best_params == history.best.setting


@pytest.mark.parametrize(
    "url",
    [
        "nodriver://ann:hunter2@localhost/db",
        "nodriver://ann:pass@hunter2@localhost/db",
        "nodriver://localhost/db?password=hunter2",
        "nodriver://localhost/db?password=a@hunter2",
        "nodriver://ann:hunter2/db",
        "sqlite://ann:hunter2@localhost/db",
        "ann:hunter2@localhost",
    ],
)
def test_a_password_is_in_no_error(url):
    with pytest.raises(InputError, match="cannot be used") as refusal:
        study(1, url)
    assert "hunter2" not in "".join(traceback.format_exception(refusal.value))
