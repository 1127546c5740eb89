"""The document of a result of `sensitivity`."""

from collections.abc import Iterator
from functools import partial

from rap_problems._core import joined, listed

from ... import _words as words
from ..._designs._assumptions import assumption_sections
from ..._designs._changes import changes_in_words, option_in_words
from ..._designs._plots import MOST_BARS
from ..._designs._sections import LONG_TABLE, design_sections, title_of
from ..._rating import Rating
from ..._rendering import Document, Plot, Section, Table
from ._plots import plot_distribution, plot_tornado
from ._result import Driver, Sensitivity

# A choice holds if this share of the samples make it, and fewer samples than this say nothing.
_NEARLY_ALL, _ENOUGH_SAMPLES = 0.9, 20
# The figures that are worth measuring are among so many, and span this share of the widest's range.
_MOST_WORTH_MEASURING, _WIDE_ENOUGH = 3, 0.3
# Another design is called safer if it saves this share of the mean.
_SAFER = 0.1


def document_of(result: Sensitivity) -> Document:
    system, rating = result.system, result._rating
    given = assumption_sections(
        system, [*result._assumptions, *_assumptions(result)], result._sources
    )
    if rating is None:
        return Document(title_of(system), result.notes[0], [], given, result.notes[1:])
    loss = partial(words.rough_yearly_loss, system)
    mean, percentiles = result.mean_unavailability, result.percentiles
    low, middle, high = map(loss, percentiles.values()) if percentiles else [words.NOT_MEASURED] * 3
    figures = [
        ("At the given values", loss(rating._measured(system.measure)[1])),
        ("Median", middle),
        ("Mean", words.NOT_MEASURED if mean is None else loss(mean)),
        ("90% of samples", f"{low} to {high}" if percentiles else words.NOT_MEASURED),
    ]
    if result.chance_of_target is not None:
        figures.append(("Chance of the target", words.percent(result.chance_of_target)))
    figures += [
        ("Samples", f"{result.samples:,}, from seed {result.seed}"),
        ("Solved again", f"{result.solved_samples:,}"),
        ("Run time", f"{result.seconds:.1f} s"),
    ]
    caption = f"The design's {words.loss_name(system)} in each sample."
    plot = Plot(partial(plot_distribution, result), caption, (9, 3))
    sections = [
        *([Section("How sure it is", [plot])] if percentiles else []),
        *_driver_sections(result),
        *_choice_sections(result, rating),
        *(
            Section(section.title, section.blocks, detail=True)
            for section in design_sections(system, rating)
        ),
        *given,
    ]
    answer = " ".join(
        [
            *_range(result, rating, low, high),
            *_worth_measuring(result.drivers),
            *_choices_that_hold(result, rating),
            *_safer_design(result, rating),
        ]
    )
    return Document(title_of(system), answer, figures, sections, result.notes, deciding=0)


def _range(result: Sensitivity, rating: Rating, low: str, high: str) -> Iterator[str]:
    system = result.system
    which = {None: "this design", "optimal": "the best design"}.get(
        result.status, "the design found"
    )
    yield (
        f"At the given values, the {words.loss_name(system)} of {which} is "
        f"{words.rough_yearly_loss(system, rating._measured(system.measure)[1])} a year."
    )
    if result.percentiles:
        yield f"With 90% probability it is between {low} and {high}."
    else:
        yield "Its range was not measured: see the notes."
    if result.percentiles and rating._measured(system.measure)[1] < result.percentiles["5"]:
        yield "That is higher because some figures will be worse than given, and those weigh most."
    if result.chance_of_target is not None:
        yield f"It reaches the target in {words.percent(result.chance_of_target)} of the samples."


def _worth_measuring(drivers: tuple[Driver, ...]) -> Iterator[str]:
    widths = [driver.high - driver.low for driver in drivers[:_MOST_WORTH_MEASURING]]
    keys: dict[str, list[str]] = {}
    for driver, width in zip(drivers, widths, strict=False):
        if width > _WIDE_ENOUGH * widths[0]:
            keys.setdefault(words.owner(driver.name, driver.type), []).append(driver.key.upper())
    if keys:
        figures = [f"the {joined(its_keys)} of {name}" for name, its_keys in keys.items()]
        yield f"Most worth measuring better: {', then '.join(figures)}."


def _choices_that_hold(result: Sensitivity, rating: Rating) -> Iterator[str]:
    if result.same_choice is None or result.solved_samples < _ENOUGH_SAMPLES:
        return
    shares = dict(
        zip((subsystem.name for subsystem in rating.subsystems), result.same_choice, strict=True)
    )
    shares |= {} if result._same_pool is None else {"the pool": result._same_pool}
    firm = [name for name, share in shares.items() if round(share, 2) >= _NEARLY_ALL]
    if len(firm) == len(shares):
        yield "Every choice holds in nearly all samples."
    elif firm:
        yield f"Only what is chosen for {listed(firm)} holds in nearly all samples."
    else:
        name = max(shares, key=shares.__getitem__)
        yield f"No choice holds in nearly all samples; that for {name} does in {shares[name]:.0%}."


def _safer_design(result: Sensitivity, rating: Rating) -> Iterator[str]:
    system, robust, mean = result.system, result.robust, result.mean_unavailability
    if robust is None:
        return
    found = "" if robust.status in ("optimal", "infeasible") else " found"
    if (other := robust._rating) is None or robust.mean_unavailability is None:
        yield f"No design{found} within the limits reaches the target on average."
    elif not (changes := changes_in_words(rating, other)):
        yield f"No design{found} is better on average."
    elif mean is None:
        new = words.rough_yearly_loss(system, robust.mean_unavailability)
        yield f"The best design{found} on average differs: its mean is {new} a year."
        yield f"It has {changes}."
    else:
        is_safer = robust.mean_unavailability < (1 - _SAFER) * mean
        lead = (
            "Another design is safer" if is_safer else f"The best design{found} on average differs"
        )
        new, old = (
            words.rough_yearly_loss(system, down) for down in (robust.mean_unavailability, mean)
        )
        yield f"{lead}: its mean {words.loss_name(system)} is {new} a year, against {old}."
        if (cost := other.usage["cost"]) != rating.usage["cost"]:
            new, old = (words.cost_of(system, "cost", x) for x in (cost, rating.usage["cost"]))
            yield f"It costs {new}, not {old}."
        yield f"It has {changes}."


def _driver_sections(result: Sensitivity) -> list[Section]:
    system, drivers = result.system, result.drivers[:MOST_BARS]
    unit, ends = words.yearly_losses(system, [end for d in drivers for end in (d.low, d.high)])
    rows = [
        [
            words.owner(driver.name, driver.type),
            driver.key.upper(),
            words.amount(driver.error_factor),
            *ends[2 * place : 2 * place + 2],
        ]
        for place, driver in enumerate(drivers)
    ]
    caption = (
        f"The {words.loss_name(system)} a year with one figure at either end of its range, and all "
        "others as given."
    )
    if len(drivers) < len(result.drivers):
        caption += f" These are the {len(drivers)} widest of {len(result.drivers):,}."
    header = ["Component", "Figure", "Error factor", f"At best ({unit})", f"At worst ({unit})"]
    plot = Plot(partial(plot_tornado, result), caption, (9, 0.9 + 0.27 * len(drivers)))
    table = Table(header, rows, "The same ranges as figures.", labels=2)
    return [Section("What to measure better", [plot, table])] if rows else []


def _choice_sections(result: Sensitivity, rating: Rating) -> list[Section]:
    is_long, other = len(rating.subsystems) > LONG_TABLE, result.robust and result.robust._rating
    header, rows = ["Subsystem", "This design"], _options(rating)
    caption = "What the design chooses for each subsystem."
    if result.same_choice:
        shares = [*result.same_choice, result._same_pool]
        rows = [[*row, f"{share:.0%}"] for row, share in zip(rows, shares, strict=False)]
        header.append("Holds in")
        caption += " A choice holds in a sample if that sample's own best design makes it too."
    sections = [Section("The choices", [Table(header, rows, caption, labels=2)], is_long)]
    if other and other.design != rating.design:
        pairs = zip(_options(rating), _options(other), strict=True)
        rows = [new for old, new in pairs if new != old]
        caption = "Where the design that is best on average differs."
        table = Table(["Subsystem", "That design"], rows, caption, labels=2)
        sections.append(Section("Best on average", [table], is_long))
    return sections


def _options(rating: Rating) -> list[list[str]]:
    rows = [[subsystem.name, option_in_words(subsystem)] for subsystem in rating.subsystems]
    if pool := rating.design.pool:
        rows.append(["Pool", words.counted(pool, "repairman", "repairmen")])
    return rows


def _assumptions(result: Sensitivity) -> Iterator[str]:
    yield (
        "Each true mean time is lognormal around the given one, and within its error factor of it "
        f"with 90% probability. The factor is {words.amount(result.error_factor)} where the "
        "problem gives none."
    )
    yield (
        "All components of one type share its true mean times, and types are independent. All "
        "other figures, such as costs and lead times, are taken as given."
    )
