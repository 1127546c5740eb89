"""A subsystem with the keys of all the behaviours, and what the built-in model asks of them."""

from .._behaviours import BEHAVIOURS, BehaviourKeys, behaviours_of
from .._keys._component import mean_times
from .._keys._declarations import declared_keys
from .._keys._record import PlacedError
from .._keys._subsystem import component_types, has_own_model


class Subsystem(BehaviourKeys):
    """A set of components that works while `k` of them do, or else as its `model` says."""


# The keys that have an effect only beside others.
_DEPENDENT_KEYS = {
    name: key for name, key in declared_keys(Subsystem).items() if key.needs or key.needs_mean_times
}
_DEFAULTS = {name: field.default for name, field in Subsystem.model_fields.items()}
_YEARLY_KEYS = {
    *("yearly_cost", "repairman_yearly_cost", "repair_cost"),
    *(key for behaviour in BEHAVIOURS for key in behaviour.yearly_keys),
}


def gives_yearly_costs(subsystem: Subsystem) -> bool:
    tables = (subsystem, *subsystem.types, *subsystem.modes)
    return any(
        getattr(table, key) is not None
        for table in tables
        for key in _YEARLY_KEYS & table.model_fields_set
    )


def with_model(subsystem: Subsystem, default: str | None) -> Subsystem:
    """The subsystem within a system whose model is `default`, once it has all that this needs."""
    if subsystem.model is None and default is not None:
        subsystem = subsystem.model_copy(update={"model": default})
    if has_own_model(subsystem):
        return subsystem
    if subsystem.parameters:
        raise ValueError("parameters is given, but no model that takes them; name it in model.")
    for position, kind in enumerate(component_types(subsystem)):
        try:
            kind._refuse_missing_rates()
        except ValueError as error:
            raise PlacedError(("type", position) if subsystem.types else (), str(error)) from None
    if not subsystem.model_fields_set.isdisjoint(_DEPENDENT_KEYS):
        _refuse_unmet_needs(subsystem)
    return subsystem


def _refuse_unmet_needs(subsystem: Subsystem) -> None:
    for name, key in _DEPENDENT_KEYS.items():
        if getattr(subsystem, name) == _DEFAULTS[name]:
            continue
        # Other keys, such as modes, may turn on the behaviour in place of its switch.
        is_on = any(behaviour.switch == key.needs for behaviour in behaviours_of(subsystem))
        if key.needs and not is_on and getattr(subsystem, key.needs) is None:
            raise ValueError(f"{name} is given, but {key.needs} is not; add it, or drop {name}.")
        if key.needs_mean_times and not all(map(mean_times, component_types(subsystem))):
            raise ValueError(
                f"{name} is a time, but an availability alone sets no time scale; "
                "give mttf and mttr in its place."
            )


def built_in_fault(subsystem: Subsystem, mixing: bool, time_unit: str) -> str | None:
    """Why the system's keys do not suit a subsystem with the built-in model, if they do not."""
    mixes = mixing and len(subsystem.types) > 1
    if mixes and subsystem.standby != "active":
        return f'mixing = true needs active standby, but standby is "{subsystem.standby}".'
    if subsystem.types and not mixes and sum(bool(kind.installed) for kind in subsystem.types) > 1:
        return "several of its types are installed, which needs mixing = true."
    for behaviour in behaviours_of(subsystem):
        if mixes and not behaviour.takes_mixes:
            key = behaviour.key_that_is_on(subsystem)
            return f"{key} cannot be used with mixed types; set mixing = false."
        if fault := behaviour.fault(subsystem, time_unit):
            return fault
    return None
