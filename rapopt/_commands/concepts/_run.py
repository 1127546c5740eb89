"""`concepts`: solve or rate several problems, and say which wins."""

import os
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from rap_problems import InputError, System
from rap_problems._core import decimal, listed, shown
from rap_problems._description import copies_of, objective_of
from rap_problems._keys import FrozenDict, component_types, year_in
from rap_problems._objectives import TotalCost

from ... import _words as words
from ..._config import checked_seed, seconds
from ..._rating import Rating, limits_of, plain
from ..._rendering import about, topic_of
from ..._systems import LoadedProblem, Source, read_once, system_of
from ..evaluate._run import rated_as_given
from ..solve._run import solve
from ._document import document_of
from ._result import Concept, Concepts

MOST_CONCEPTS = 30
Problems = Source | Sequence[Source] | Mapping[str, Source]


def concepts(
    problems: Problems,
    *more: Source,
    as_given: bool = False,
    new: bool = False,
    seed: int | None = None,
    time_limit: float | None = None,
) -> Concepts:
    """Solve each problem, or rate each `as_given`, and set them side by side.

    Give the problems one after another, as a list, or as a mapping from their names. If the plant
    is `new`, what is installed is charged too. The solves share the `time_limit`.
    """
    started, seed, limit = (
        time.perf_counter(),
        checked_seed(seed),
        seconds("time limit", time_limit),
    )
    named, found = _named(problems, more), list[Concept]()
    holders: dict[str, list[str]] = defaultdict(list)
    for name, source in named.items():
        left = limit and max(limit - (time.perf_counter() - started), 1e-3)
        share = left and left / (len(named) - len(found))
        concept, notes = _concept(name, source, as_given, new, seed, share)
        found.append(concept)
        for note in notes:
            holders[note].append(name)
    notes = []
    for note, names in holders.items():
        is_plain = len(names) == len(found) or _names_its_file(note, named[names[0]])
        whose = "" if is_plain else f"{listed(names)}: "
        notes += about(topic_of(note), [whose + note])
    if not new and any(_price_of_installed(concept.system) for concept in found):
        notes.append(
            "What is installed is not charged. If the plant is yet to be built, give --new."
        )
    unlike = _unlike_keys([concept.system for concept in found])
    ranking = () if unlike else _ranking(found)
    return Concepts(
        concepts=tuple(found),
        best=ranking[0].name if ranking else None,
        seconds=time.perf_counter() - started,
        notes=tuple(notes),
        _as_given=as_given,
        _ranking=ranking,
        _unlike_keys=unlike,
        _inputs=tuple(file for source in named.values() for file in read_once(source)[1].files),
        _document_of=document_of,
    )


def _named(problems: Problems, more: Sequence[Source]) -> dict[str, Source]:
    """Each problem, read, under a name that no other has."""
    is_one = isinstance(problems, System | str | os.PathLike)
    given = (
        [problems] if is_one else problems.values() if isinstance(problems, Mapping) else problems
    )
    if not isinstance(given, Iterable):
        raise InputError(f"problems is {shown(problems)}; give two problems or more.")
    if not 2 <= len(sources := [*given, *more]) <= MOST_CONCEPTS:
        raise InputError(f"concepts takes 2 to {MOST_CONCEPTS} problems, not {len(sources):,}.")
    read = [read_once(source)[0] for source in sources]
    names = [system_of(source).name or _file_name(source) for source in read]
    if isinstance(problems, Mapping):
        names[: len(problems)] = map(str, problems)
    times = Counter(names)
    labels = (
        f"{name} ({place})" if times[name] > 1 or name == "Concept" else name
        for place, name in enumerate(names, 1)
    )
    return dict(zip(labels, read, strict=True))


def _names_its_file(note: str, source: Source) -> bool:
    return not isinstance(source, System) and note.startswith(os.fspath(source))


def _file_name(source: Source) -> str:
    if isinstance(source, System):
        return "Concept"
    return Path(source).name.encode(errors="replace").decode()


def _concept(
    name: str, source: Source, as_given: bool, new: bool, seed: int, time_limit: float | None
) -> tuple[Concept, Sequence[str]]:
    system = system_of(source)
    price = _price_of_installed(system) if new else Decimal(0)
    budget = decimal(system.limits.get("cost", float("inf")))
    if as_given:
        rating, is_allowed, notes = rated_as_given(source)
        rating = _charged(system, rating, price)
        if price and decimal(rating.usage["cost"]) > budget:
            is_allowed, notes = (
                False,
                [*notes, "With what is installed, it is over the limit on cost."],
            )
        return Concept(name, "feasible" if is_allowed else "over-limit", system, rating), notes
    if price > budget:
        amount = words.amount_of(system, "cost", float(price))
        note = f"What is installed costs {amount}, which alone is over the limit on cost."
        return Concept(name, "infeasible", system, None), [note]
    left = FrozenDict({**system.limits, "cost": float(budget - price)})
    asked = system.model_copy(update={"limits": left}) if price else system
    path = name if isinstance(source, System) else os.fspath(source)
    loaded = LoadedProblem(path, asked, read_once(source)[1])
    result = solve(loaded, seed=seed, time_limit=time_limit, what_next=False)
    charged = result._rating and _charged(system, result._rating, price)
    return Concept(name, result.status, system, charged), result.notes


def _price_of_installed(system: System) -> Decimal:
    prices = (
        decimal(kind.cost) * kind.installed * copies
        for subsystem, copies in zip(system.subsystems, copies_of(system), strict=True)
        for kind in component_types(subsystem)
    )
    return sum(prices, Decimal(0))


def _charged(system: System, rating: Rating, price: Decimal) -> Rating:
    """The rating with a further price in its cost, and in its value if that counts the cost."""
    objective, cost = objective_of(system), plain(decimal(rating.usage["cost"]) + price)
    value = rating.value + float(price) * (objective.charges and objective.resource == "cost")
    return replace(rating, usage={**rating.usage, "cost": cost}, value=value)


def _unlike_keys(systems: Sequence[System]) -> tuple[str, ...]:
    """The keys in which the problems' questions differ."""
    questions = list(map(_question_of, systems))
    keys = dict.fromkeys(key for question in questions for key in question)
    return tuple(key for key in keys if any(q.get(key) != questions[0].get(key) for q in questions))


def _question_of(system: System) -> dict[str, object]:
    question: dict[str, object] = {
        "objective": system.objective,
        "limits": {name: limit for name, limit in limits_of(system).items() if limit is not None},
        "target": system.target,
        "measure": system.measure,
        "units": system.units.get("cost"),
    }
    if isinstance(objective_of(system), TotalCost):
        year = year_in(system.time_unit)
        question["downtime_cost"] = f"{(system.downtime_cost or 0) * year:.12g}"
        question["horizon"] = f"{(system.horizon or 0) / year:.12g}"
        question["discount_rate"] = system.discount_rate or 0
    return question


def _ranking(found: Sequence[Concept]) -> tuple[Concept, ...]:
    """Those that are allowed, by their value, and then as a solve breaks ties."""

    def order(concept: Concept) -> tuple[float, float]:
        assert concept._rating is not None
        is_cost = objective_of(concept.system).charges
        tie = concept._rating.unavailability if is_cost else concept._rating.usage["cost"]
        return float(f"{concept._rating.value:.12g}"), tie

    allowed = [concept for concept in found if concept.status in ("optimal", "feasible")]
    return tuple(sorted(allowed, key=order))
