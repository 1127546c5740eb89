"""How long a subsystem's outages last, which decides how much its downtime varies between runs."""

from collections.abc import Mapping

from ._plan import SubsystemPlan

# The share of the model's variance that is counted on where the simulation differs from the model.
_TRUSTED_SHARE = 0.25
FAILURES, REPAIRMAN, PART = "failures", "waiting_for_repairman", "waiting_for_part"
MAINTENANCE, COMMON_CAUSE = "maintenance", "common_cause"


def longest_outage(subsystem: SubsystemPlan) -> float:
    """About the longest that the subsystem stays down."""
    durations = [kind.repair for kind in subsystem.types]
    durations += [cause.outage for cause in subsystem.common_causes]
    longest = max(max(each.mean, each.mean_residual) for each in durations)
    if subsystem.stock:
        longest += subsystem.stock.lead_time.mean
    return longest + (subsystem.calendar.stop if subsystem.calendar else 0)


def repair_outage(subsystem: SubsystemPlan) -> float:
    """A low guess of the length of an outage that ends with a repair."""
    busy = min(subsystem.crew, subsystem.spares + 1)
    means = [kind.repair.mean for kind in subsystem.types]
    residuals = [kind.repair.mean_residual for kind in subsystem.types]
    # Of several repairs under way the first ends the outage, so a long tail matters little.
    return min(residuals if busy == 1 else means) / busy * _trust(subsystem)


def random_outage(subsystem: SubsystemPlan, by_cause: Mapping[str, float]) -> float:
    """A low guess of the length of an outage, as a mean over the causes of the downtime.

    Stops that take the subsystem down by the calendar leave nothing to chance, and count as 0.
    """
    repair = repair_outage(subsystem)
    lengths = {FAILURES: repair, REPAIRMAN: repair}
    if stock := subsystem.stock:
        # The first of all the open orders ends the wait.
        orders = stock.parts + subsystem.spares + 1
        lengths[PART] = max(repair, stock.lead_time.mean / orders * _trust(subsystem))
    if subsystem.calendar and subsystem.spares:
        # It ends with the stop, if no repair has ended it before.
        lengths[MAINTENANCE] = _TRUSTED_SHARE * min(subsystem.calendar.stop, max(lengths.values()))
    if hits := [cause.outage for cause in subsystem.common_causes]:
        lengths[COMMON_CAUSE] = min(hit.mean_residual for hit in hits)
        if len(subsystem.types) > 1:
            # In a mix, the return of any other type may end it.
            lengths[COMMON_CAUSE] *= _TRUSTED_SHARE / len(subsystem.types)
    whole = sum(by_cause.values())
    return sum(by_cause[cause] * lengths[cause] for cause in lengths) / whole if whole else repair


def _trust(subsystem: SubsystemPlan) -> float:
    """1 if its outages come as often as the exponential model says, and as randomly."""
    life, repair = subsystem.types[0].life, subsystem.types[0].repair
    follows_model = life.distribution == "exponential" and (
        repair.distribution == "exponential" or not subsystem.spares
    )
    return 1.0 if follows_model else _TRUSTED_SHARE
