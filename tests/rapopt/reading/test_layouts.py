"""Where things stand in a sheet: its header, its rows and its columns."""

import math
import warnings

import pytest

from rapopt._reading import InputWarning, load
from tests.cases import DATA, case
from tests.rapopt.reading.sheets import CSV, ROWS, as_csv, is_the_plant

HEADER, _, BODY = CSV.partition("\n")


@pytest.mark.parametrize("path", sorted((DATA / "sheets").iterdir()), ids=lambda path: path.name)
def test_each_saved_sheet_is_the_plant(path):
    def figures(system):
        return [
            (each.k, each.mttf or each.mtbf, each.mttr, each.cost, each.weight, each.repairman_cost)
            for each in system.subsystems
        ]

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        system, plant = load(path), case("series/plant.toml")
    assert (figures(system), system.limits) == (figures(plant), plant.limits)
    assert system.subsystems[0].name in ("Intake pumps", "Kühlwasserpumpen")


FORMS = {
    "tabs": CSV.replace(",", "\t"),
    "bars": CSV.replace(",", "|"),
    "declared separator": "sep=:\r\n" + CSV.replace(",", ":"),
    "padding": CSV.replace(",", " \u00a0,  "),
    "quotes": as_csv([[f'"{"" if x is None else x}"' for x in row] for row in ROWS]),
    "title": "Plant study; draft, second\nAuthor,R. Smith\n\n" + CSV,
    "blank rows and columns": as_csv([None, *r[:3], None, *r[3:]] for r in ROWS).replace(
        "\n", "\n,,\n\n"
    ),
    "reversed columns": as_csv(row[::-1] for row in ROWS),
    "synonyms": "SUBSYSTEM,Required,Mean time to failure (MTTF),M.T.T.R.,Unit price,"
    "weight_kg,RepairmanCost\n" + BODY,
    "another word for the names": CSV.replace("name", "Equipment"),
    "header again": CSV.replace("Chillers", HEADER + "\nChillers"),
    "row of units": HEADER + "\n,,(h),hours,$,t,$\n" + BODY,
    "row of one unit": HEADER + "\n,-,[-],,$,,\n" + BODY,
    "a million empty rows": CSV + ",,,,,,\n" * 1_000_000,
    "a unit twice": HEADER.replace("mttr", "MTTR (h)") + "\n,,,h,,,\n" + BODY,
    "limits first": as_csv([ROWS[0], ROWS[5], *ROWS[1:5]]),
    "limits above the header": as_csv([ROWS[5], *ROWS[:5]]),
    "separator at each end": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "dashes": CSV.replace("limits,,,", "LIMIT (max):,-,-,–"),
    "old line ends": CSV.replace("\n", "\r") + "\x1a",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_usual_form_gives_the_plant(saved, form):
    assert is_the_plant(load(saved(FORMS[form])))


WARNED = [
    (CSV + "Total,10,4866,336,206.75,11.1,225\n", "row 7: this row of totals is left out"),
    (CSV + "Source: vendor quotes\n", r"row 7 \(Source: vendor quotes\): .* left out"),
    (CSV + ",,see the quotes\n", "row 7: the row is left out"),
    (HEADER + ",Height\n" + BODY.replace("\n", ",\n"), r"column H \('Height'\) is not used"),
    (HEADER + ",\n" + BODY.replace("55\n", "55,x\n"), r"column H \(no header\) is not used"),
    ("Revision,3\n" + CSV, "row 1: the row is above the header"),
    ("crews = ample\n" + CSV, "row 1: the row is above the header"),
    ("All times in days\n" + CSV, "cell C2: mttf has no unit, so it is read in hours, not days"),
    (CSV.replace("cost,weight,repairman_cost", "cost (€),weight,repairman_cost ($)"), "one unit"),
]


@pytest.mark.parametrize(("text", "said"), WARNED, ids=lambda text: text[-20:])
def test_what_is_left_out_or_in_doubt_is_named(saved, text, said):
    with pytest.warns(InputWarning, match=said):
        assert is_the_plant(load(saved(text)))


def test_a_column_of_time_units_is_not_passed_over(saved):
    with pytest.warns(InputWarning) as caught:
        load(saved("name,mttf,MTTF unit,mttr\nPump,9,Days,1\n"))
    assert "read in hours, not days" in str(caught[-1].message)


def test_an_empty_cost_is_named(saved):
    with pytest.warns(InputWarning, match="row 3, cell E3: cost is empty, so it counts as 0"):
        assert load(saved(CSV.replace(",12,", ",,"))).subsystems[1].cost == 0


def test_a_short_row_is_named(saved):
    with pytest.warns(InputWarning, match="row 3: the row ends before cell G3"):
        assert load(saved(CSV.replace("0.6,40", "0.6"))).subsystems[1].repairman_cost == 0


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("mttr", "mtrr", "cell D1: unknown column 'mtrr'; did you mean 'mttr'?"),
        ("weight", "Wieght (t)", "cell F1: unknown column 'Wieght (t)'; did you mean 'weight'?"),
        ("repairman_cost", "repareman cost", "did you mean 'repairman_cost'?"),
        (",k,", ",Requird,", "did you mean 'k'?"),
        ("weight", "Price", "cell F1: this column and the one at E1 both give cost"),
        ("weight", "Total weight", "cell F1: a total cannot have a limit"),
        (CSV, "mttf,mttr,power\n9,1,3 kW\nlimits,,5 kW", "cell C2: power is '3 kW'"),
        ("mttr", "downtime", "row 1: no column gives mttr, repair_rate or availability"),
        (",24,", ",0,", "row 3 (Filters), cell D3: mttr is 0; it must be above 0."),
        (",24,", ",,", "row 3 (Filters): mttr is missing"),
        (",12,", ",#DIV/0!,", "row 3 (Filters), cell E3: cost is the error #DIV/0!"),
        ("Filters", "#REF!", "cell A3: name is the error #REF!"),
        ("Filters", "", "row 3, cell A3: the name is empty"),
        ("Chillers", "Filters", "row 4 (Filters): the name 'Filters' is repeated"),
        ("0.6", "0,6", "row 3, cell H3: the row has 8 cells, but the header has 7"),
        ("Filters", '"Filters', 'row 3: a cell runs on, as when a quote (") is not closed'),
        (
            "Filters,2,600,24,12,0.6,40\nChillers",
            '"F,2,600,24,12,0.6,40\nC,1,1,1,1,1,1\nD"',
            "runs",
        ),
        ("limits,,", "limits,,5", "cell C6: mttf cannot have a limit"),
        ("1500", "lots", "cell E6: the limit on cost is 'lots'; it must be a number"),
        ("62.5,\n", "62.5,\nlimit,,,,9,,\n", "row 7: row 6 has limits too"),
        (BODY, "", "there is no subsystem below this header"),
        (HEADER, "a,b,c,d,e,f,g", "no header was found"),
        (CSV, "<html><table>", "this is HTML or XML"),
        ("name,", "crew,ample\nname,", "cell A1: unknown key 'crew'; did you mean 'crews'?"),
        ("name,", "crews,many\nname,", "cell B1: crews has an unknown value 'many'"),
        ("name,", "target,0,99\nname,", "cell C1: target has a second value"),
        ("name,", "mixing,no\nmixing,yes\nname,", "row 2: mixing is repeated"),
        ("name,", "format,2\nname,", "upgrade rapopt"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_refused_with_its_cell(saved, refusal, old, new, said):
    message = refusal(saved(CSV.replace(old, new)))
    assert "plant.csv" in message
    assert said in message


def test_a_stray_separator_cannot_hide_in_an_empty_last_column(saved, refusal):
    text = HEADER + ",notes\n" + BODY.replace("\n", ",\n").replace("2190", "2,190")
    assert "row 4, cell I4: the row has 9 cells" in refusal(saved(text))


def test_too_many_subsystems_are_refused(saved, refusal):
    text = "k,availability\n" + "1,0.9\n" * 10_001
    assert "row 10002: there are too many subsystems; the most is 10,000" in refusal(saved(text))


def test_any_column_with_a_limit_is_a_resource(saved):
    system = load(
        saved(
            "name,mttf,mttr,Floor space (m²),Repairman floor space,noise,repairman weight\n"
            "Pump,90,9,2.5,4,60,0.1\nlimits,,,30,,inf,\n"
        )
    )
    assert system.limits == {"floor_space": 30, "noise": math.inf}
    assert system.subsystems[0].uses == {"floor_space": 2.5, "noise": 60}
    assert system.subsystems[0].repairman_uses == {"floor_space": 4, "weight": 0.1}


TYPES = """name,type,k,mttf,mttr,cost,repairman_cost
Pumps,small,2,100,5,3,9
,large,,200,6,4,
Valves,,1,300,7,5,8
Pumps,huge,2,400,8,6,9
Fans,,,,,,
,axial,3,500,9,7,1
"""


def test_rows_of_types_join_their_subsystem(saved):
    pumps, valves, fans = load(saved(TYPES)).subsystems
    assert (pumps.k, pumps.repairman_cost) == (2, 9)
    assert [(kind.name, kind.mttf, kind.cost) for kind in pumps.types] == [
        ("small", 100, 3),
        ("large", 200, 4),
        ("huge", 400, 6),
    ]
    assert (valves.types, valves.mttf) == ((), 300)
    assert (fans.name, fans.k, fans.types[0].name) == ("Fans", 3, "axial")


def test_a_fault_in_a_type_names_its_row(saved, refusal):
    assert "row 5 (Pumps): k is 3, but 2 in" in refusal(saved(TYPES.replace("huge,2", "huge,3")))
    assert "row 3 (Pumps): mttr is missing" in refusal(saved(TYPES.replace("200,6", "200,")))


def test_rows_above_the_header_set_the_rules(saved):
    system = load(
        saved(
            "Time unit;days\nCrews;Pooled;one for all\nObjective;power\nTarget;99,5 %\n"
            "Horizon (years);2\nPool cost;55\npool power;1\n"
            "name;mttf;mttr (h);power\nPump;50;12;3\n"
        )
    )
    assert (system.crews, system.objective, system.target) == ("pooled", "power", 0.995)
    assert (system.time_unit, system.horizon) == ("days", 730)
    assert (system.pool.cost, system.pool.uses) == (55, {"power": 1})
    assert (system.subsystems[0].mttf, system.subsystems[0].mttr) == (50, 0.5)
