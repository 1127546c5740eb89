"""What a design adds to the plant as it stands."""

from rap_problems import Subsystem, System
from rap_problems._core import joined, listed
from rap_problems._description import type_names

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
    extras = [
        name
        for name, has in (("crews", design.repairmen or design.pool), ("stock", design.stock))
        if has
    ]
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
    """What to add to each subsystem, which stands with its smallest crew and stock."""
    rows = []
    for subsystem, rated in zip(system.subsystems, rating.subsystems, strict=True):
        crew = max((rated.repairmen or 0) - subsystem.min_repairmen, 0)
        stock = max((rated.stock or 0) - subsystem.min_stock, 0)
        if rated.added or crew or stock:
            added = [
                _addition(subsystem, rated),
                f"{rated.components:,}",
                f"{crew:,}",
                f"{stock:,}",
            ]
            rows.append([rated.name, f"{rated.installed:,}", *added])
    header = ["Subsystem", "Installed", "Add", "In all", "More repairmen", "More parts in stock"]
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
