"""Columns follow from the declared keys, and each ends with a record of how it was taken."""

import pytest

from rap_problems import Subsystem
from rap_problems._behaviours import BEHAVIOURS
from rap_problems._keys import declared_keys
from rapopt import check
from rapopt._reading import InputWarning, load, provenance_of
from rapopt._reading._sheets._meanings import YEARLY_KEYS
from rapopt._reading._sheets._other_headers import FIRM_KEYS, OTHER_HEADERS

KEYS = declared_keys(Subsystem)
# The others need further keys, and have tests of their own.
ALONE = [
    each for each in BEHAVIOURS if each.switch not in ("replacement_age", "hidden_failure_rate")
]
CELLS = {"time": "9 h", "share": "2%"}


@pytest.mark.parametrize("behaviour", ALONE, ids=lambda behaviour: behaviour.switch)
@pytest.mark.parametrize("spelling", ["name", "label"])
def test_a_behaviour_is_read_under_its_key_and_under_its_label(saved, behaviour, spelling):
    key = KEYS[behaviour.switch]
    header, cell = behaviour.switch if spelling == "name" else key.label, CELLS[key.kind]
    if behaviour.decision:
        header, cell = f"{header},max_{behaviour.decision.name}", f"{cell},2"
    (pump,) = load(saved(f"Name,MTBF,MTTR,Standby,{header}\nPump,900,8,cold,{cell}\n")).subsystems
    assert getattr(pump, behaviour.switch) == {"time": 9, "share": 0.02}[key.kind]


def test_other_headers_are_those_of_keys_that_are_read():
    optional = [key for behaviour in BEHAVIOURS for key in behaviour.key_names()]
    assert OTHER_HEADERS.keys() <= {*FIRM_KEYS, *YEARLY_KEYS, *optional}


def test_each_column_ends_with_its_key_and_unit_or_with_why_it_is_unused(saved):
    path = saved(
        "Name,MTBF (days),MTTR,CCF (%),Beta,Lead time (weeks),Installed,FTS,Capacity MW,Colour\n"
        "Pump,900,8,2,1.5,6,2,n/a,50,red\n"
    )
    columns = check(path).columns
    used = [(column.key, column.unit) for column in columns if column.key]
    assert used == [
        ("name", None),
        ("mtbf", "days"),
        ("mttr", "hours"),
        ("common_cause", "%"),
        ("installed", None),
    ]
    reasons = [column.reason for column in columns if not column.key]
    causes = ["Weibull", "nothing bounds", "is empty", "a demand", '--column "Colour=KEY"']
    assert all(cause in reason for cause, reason in zip(causes, reasons, strict=True))


def test_the_first_row_that_a_column_does_not_fit_is_named(saved):
    rows = "Fan,900,8,cold,1%\nPump,900,8,active,1%\nValve,900,8,active,1%\n"
    with pytest.warns(InputWarning, match=r"row 3 \(Pump\): start_failure is given"):
        system = load(saved(f"Name,MTBF,MTTR,Standby,FTS\n{rows}"))
    assert not any(subsystem.start_failure for subsystem in system.subsystems)


def test_the_fingerprint_covers_a_problem_file_and_its_sheet(saved):
    def fingerprint(sheet, more=""):
        saved(f"Name,MTBF,MTTR\n{sheet}\n")
        system = load(saved(f'table = "plant.csv"\n{more}', "plant.toml"))
        return provenance_of(system).fingerprint

    first = fingerprint("Pump,900,8")
    assert first == fingerprint("Pump,900,8")
    assert first not in (fingerprint("Pump,900,9"), fingerprint("Pump,900,8", "# Checked"))
