"""What a run has shown so far: how near it is to its end, and the estimate that it would give.

A run has converged when it has seen 100 failures, its batches are nearly independent, and its
interval is narrow enough. It must also have outlasted whatever is slow: 200 lead times and delays,
and 4,000 intervals of a calendar that jumps. Where replacements take time, that is 200 of a
component's mean times between failures, or 4,000 of its lives if that is less.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .._core import Floats
from .._description._demand import AVAILABILITY
from ._estimate import Estimate, Shares, Times
from ._forecast import Forecast
from ._from_parts import FromParts
from ._history import Findings
from ._independent import Independent
from ._interval import ENOUGH_FAILURES, Reading, read
from ._layout import Layout
from ._tally import Lengths

# At this length the estimates so far are thinned by half, so that a long run keeps a small result.
_MOST_ESTIMATES = 1_000
# The parts' histories are used only if they narrow the interval to this share of the system's.
_NARROWER = 0.5
# With so many failures of its own, the system's outages need no help from its parts'.
_MANY_FAILURES = 1_000
# A percentile needs something beyond it: the 90th of the years, and the 99th of the outages.
_FEWEST_YEARS, _FEWEST_OUTAGES = 10, 100
_PERCENTS = range(1, 100)
_SHARES = [percent / 100 for percent in _PERCENTS]


class _State(NamedTuple):
    """All that changes with a stretch, so that a run that is stopped has all of one."""

    findings: Findings
    forecasts: Mapping[str, Forecast]
    has_forgotten: bool
    readings: Mapping[str, Reading]
    # The system's own readings, which `readings` has too, but for any that are from its parts.
    direct: Mapping[str, Reading]


class Evidence:
    """The latest findings of a run, and their reading by each measure."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._system, gauges = layout, layout.system, layout.gauges
        self._from_parts = {
            measure: FromParts(gauge)
            for measure, gauge in gauges.items()
            if isinstance(gauge, Independent)
        }
        parts = np.full(gauges[self._system.measure].parts, math.nan)
        unknown = Reading(math.nan, math.nan, math.nan, 0, math.nan, parts, settled=False)
        readings = dict.fromkeys(gauges, unknown)
        self._state = _State(Findings(0, 0.0, 0.0, {}), {}, False, readings, readings)
        self._estimates: list[tuple[float, float, float]] = []

    @property
    def is_settled(self) -> bool:
        return self._reading.settled

    @property
    def _reading(self) -> Reading:
        return self._state.readings[self._system.measure]

    def _is_from_parts(self, measure: str) -> bool:
        return self._state.readings[measure] is not self._state.direct[measure]

    def weigh(
        self, findings: Findings, forecasts: Mapping[str, Forecast], *, has_forgotten: bool
    ) -> None:
        """Read the system's own history. It may not yet have forgotten its start."""
        readings = {
            measure: read(record.batches, forecasts[measure])
            for measure, record in findings.records.items()
        }
        reading = readings[self._system.measure]
        self._state = _State(findings, forecasts, has_forgotten, readings, readings)
        if len(self._estimates) == _MOST_ESTIMATES:
            del self._estimates[1::2]
        self._estimates.append((findings.time, reading.unavailability, reading.half_width))

    def try_parts(self) -> None:
        """Go by the histories of the parts instead, if they say much more."""
        state, main = self._state, self._system.measure
        if not (self._from_parts and state.has_forgotten) or self._is_from_parts(main):
            return

        def reading_by(measure: str) -> Reading | None:
            record, forecast = state.findings.records[measure], state.forecasts[measure]
            return self._from_parts[measure].read(record, forecast)

        reading = reading_by(main)
        if reading and reading.half_width < _NARROWER * state.direct[main].half_width:
            readings = {
                measure: reading if measure == main else reading_by(measure) or direct
                for measure, direct in state.direct.items()
            }
            self._state = state._replace(readings=readings)

    def share_done(self, precision: float) -> float:
        """1 once the run may stop. The half-width falls with the square root of its length."""
        reading = self._reading
        wanted = precision * reading.unavailability
        share = (wanted / reading.half_width) ** 2 if reading.half_width > wanted else 1.0
        is_sound = reading.sound and self._state.has_forgotten
        return share if is_sound else min(share, reading.failures / ENOUGH_FAILURES, 0.99)

    def estimate(self, precision: float, stop: str | None) -> Estimate:
        """The result. `stop` is the start of a sentence that says what ended the run early."""
        state, reading, layout = self._state, self._reading, self._layout
        measured = not math.isnan(reading.unavailability)
        times = self._times() if measured and layout.plan.is_timed else Times()
        notes = [f"{stop} {self._shortfall(precision)}"] if stop else []
        return Estimate(
            **vars(Shares.of(reading)),
            by_measure={measure: Shares.of(each) for measure, each in state.readings.items()},
            from_parts=self._is_from_parts(self._system.measure),
            times=times,
            converged=self.share_done(precision) == 1,
            failures=state.direct[self._system.measure].failures,
            events=state.findings.events,
            simulated_time=state.findings.time,
            measured=measured,
            subsystem_unavailability=layout.subsystems(reading.parts),
            group_unavailability=layout.groups(reading.parts),
            event_unavailability=layout.events(reading.parts),
            lost_to={
                name: layout.shares(name, each.parts) for name, each in state.readings.items()
            },
            history=tuple(self._history()),
            rules=layout.plan.rules,
            notes=(*layout.plan.notes, *notes),
        )

    def _history(self) -> list[tuple[float, float, float]]:
        if not self._is_from_parts(measure := self._system.measure):
            return self._estimates
        findings, forecast = self._state.findings, self._state.forecasts[measure]
        return self._from_parts[measure].estimates(
            findings.records[measure], forecast, findings.time
        )

    def _times(self) -> Times:
        state, notes = self._state, []
        records, reading = state.findings.records, state.readings[AVAILABILITY]
        lengths = {measure: Lengths.joined(record.lengths) for measure, record in records.items()}
        of_time, outages = lengths[AVAILABILITY], None
        seen = state.direct[AVAILABILITY].failures
        if self._is_from_parts(AVAILABILITY) and seen < _MANY_FAILURES:
            from_parts = self._from_parts[AVAILABILITY]
            outages = from_parts.outage_quantiles(reading, of_time.part_outages, _SHARES)
        elif seen >= _FEWEST_OUTAGES and of_time.outages.total:
            outages = of_time.outages.quantiles(_SHARES)
        else:
            notes.append(
                f"The percentiles of an outage's length need {_FEWEST_OUTAGES} outages, and were "
                "not measured."
            )
        yearly = chance = None
        if (years := of_time.years.total) >= _FEWEST_YEARS:
            yearly = {name: _keyed(each.years.quantiles(_SHARES)) for name, each in lengths.items()}
            if self._system.target is not None:
                chance = lengths[self._system.measure].years_on_target / years
        else:
            notes.append(
                f"The run covered fewer than {_FEWEST_YEARS} years, so the figures of a year were "
                "not measured; a finer precision makes it longer."
            )
        in_outages = max(reading.unavailability - self._layout.gauges[AVAILABILITY].floor, 0)
        return Times(
            failure_frequency=reading.frequency or None,
            mean_down_time=in_outages / reading.frequency if reading.frequency else None,
            outage_percentiles=None if outages is None else _keyed(outages),
            years=round(years),
            yearly_percentiles=yearly,
            chance_of_target=chance,
            notes=tuple(notes),
        )

    def _shortfall(self, precision: float) -> str:
        """The end of the sentence that says why a run did not converge."""
        reading = self._reading
        if math.isnan(reading.unavailability):
            return "before anything was simulated, so no figure was measured."
        if reading.failures < ENOUGH_FAILURES:
            return (
                f"with too few system failures seen ({reading.failures}, and {ENOUGH_FAILURES} are "
                "needed), so rely on the interval, which is a rough bound, and not on the estimate."
            )
        if not (reading.sound and self._state.has_forgotten):
            return "before the system had forgotten its start, so the interval may be too narrow."
        reached = reading.half_width / reading.unavailability
        short = f", short of the {precision:g} asked for" if reached > precision else ""
        return f"at a precision of {reached:.3g}{short}."


def _keyed(quantiles: Floats) -> dict[int, float]:
    return dict(zip(_PERCENTS, quantiles.tolist(), strict=True))
