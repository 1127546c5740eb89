"""What a design adds to the plant as it stands."""

from rap_problems import Subsystem, System
from rap_problems._core import joined, listed
from rap_problems._description import BEHAVIOURS_DECISIONS, FURTHER_DECISIONS, type_names

from ... import _words as words
from ..._designs._demand import performance
from ..._rating import Rating, SubsystemRating
from ..._rendering import Section, Table


def upgrade_in_words(system: System, rating: Rating, before: float | None) -> str:
    """What to add, what it costs, and the downtime before and after."""
    additions = [f"{rated.added:,} to {rated.name}" for rated in rating.subsystems if rated.added]
    total, design = sum(rated.added for rated in rating.subsystems), rating.design
    action = "Add no components"
    if additions:
        action = f"Add {words.counted(total, 'component')}: {listed(additions)}"
    extras = ["crews"] if design.repairmen or design.pool else []
    extras += [decision.name for decision in BEHAVIOURS_DECISIONS if getattr(design, decision.name)]
    included = f", {joined(extras)} included" if extras else ""
    now = rating._measured(system.measure)[1]
    earlier, after = (words.yearly_loss(system, down) for down in (before or 0, now))
    change = f"The plant then {performance(system, rating)}."
    if before is not None and earlier != after:
        verb = f"{words.loss_name(system).capitalize()} {'falls' if now < before else 'rises'}"
        also = f" {change}" if rating._delivery else ""
        change = f"{verb} from {earlier} a year to {after}.{also}"
    return f"{action}. The cost is {words.cost(rating.usage['cost'])}{included}. {change}"


def upgrade_sections(system: System, rating: Rating) -> list[Section]:
    """What to add to each subsystem, which stands with the least of each further decision."""
    rows = []
    for subsystem, rated in zip(system.subsystems, rating.subsystems, strict=True):
        more = [
            max((getattr(rated, decision.name) or 0) - (decision.bounds(subsystem)[0] or 0), 0)
            for decision in FURTHER_DECISIONS
        ]
        if rated.added or any(more):
            totals = [f"{count:,}" for count in (rated.components, *more)]
            rows.append([rated.name, f"{rated.installed:,}", _addition(subsystem, rated), *totals])
    header = ["Subsystem", "Installed", "Add", "In all"]
    header += [f"More {decision.many}" for decision in FURTHER_DECISIONS]
    kept = [i for i in range(len(header)) if i < 4 or any(row[i] != "0" for row in rows)]
    caption = "What the design has beyond the plant as it stands."
    table = Table([header[i] for i in kept], [[row[i] for i in kept] for row in rows], caption)
    return [Section("What to add", [table])] if rows else []


def _addition(subsystem: Subsystem, rated: SubsystemRating) -> str:
    if not (rated.types and rated.added):
        return f"{rated.added:,}"
    pairs = zip(type_names(subsystem), subsystem.types, strict=True)
    added = {name: rated.types.get(name, 0) - kind.installed for name, kind in pairs}
    return words.types_text({name: count for name, count in added.items() if count})
