"""Lists that were made for another purpose, with their own columns, units and gaps."""

import pytest

import rapopt
from rapopt._reading import InputWarning, load


def names(system):
    return [part.name for part in system.subsystems]


@pytest.mark.parametrize(
    ("header", "row", "kept"),
    [
        ("MTBF (h),Failure rate (per hour),MTTR", "2000,0.0005,20", {"mtbf": 2000, "mttr": 20}),
        # 8760 / 2190 is 4 exactly, and 1e9 / 2190 is 456,621.
        ("MTBF (h),Failures per year,MTTR (h)", "2190,4,20", {"mtbf": 2190, "mttr": 20}),
        ("MTBF (years),FIT,MTTR (h)", "0.25,456621,20", {"failure_rate": 456621e-9, "mttr": 20}),
        ("MTBF (h),MTBF (days),MTTR (h)", "2000,83.3,20", {"mtbf": 2000, "mttr": 20}),
        ("MTTF,MTTR,Repair rate", "950,30,0.03", {"mttf": 950, "mttr": 30}),
        ("MTTF,MTBF,MTTR", "950,1000,50", {"mttf": 950, "mttr": 50}),
        ("MTBF,MTTR,Availability", "1980,20,0.99", {"mtbf": 1980, "mttr": 20}),
        ("MTBF,MTTR,Availability", "2000,20,99.01%", {"mtbf": 2000, "mttr": 20}),
        ("MTBF,MTTR,Availability", "900000,2,1.000", {"mtbf": 900000, "mttr": 2}),
    ],
)
def test_columns_that_agree_within_their_rounding_give_one_figure(saved, header, row, kept):
    (fan,) = load(saved(f"Name,{header}\nFan,{row}\n")).subsystems
    assert fan.model_dump(exclude_defaults=True, exclude={"name"}) == pytest.approx(kept)


@pytest.mark.parametrize(
    ("header", "row", "cells"),
    [
        ("MTBF,Failure rate,MTTR", "2000,0.0006,20", ["B2 (2000)", "C2 (0.0006)"]),
        ("MTBF,Failure rate,MTTR", "2000,0.000510,20", ["B2 (2000)", "C2 (0.000510)"]),
        ("MTBF hours,MTBF days,MTTR", "2000,50,20", ["B2 (2000)", "C2 (50)"]),
        ("MTBF,MTTR,Availability", "1980,20,0.98", ["B2 (1980)", "C2 (20)", "D2 (0.98)"]),
    ],
)
def test_columns_that_disagree_are_refused_with_their_cells(saved, refusal, header, row, cells):
    message = refusal(saved(f"Name,{header}\nFan,{row}\n"))
    assert "disagrees" in message and all(cell in message for cell in cells)


@pytest.mark.parametrize(
    "title",
    [
        *("Pmax", "Qmin", "Vmax", "Tmin", "Failure date", "AFR", "Tag No"),
        *("MTBF Tag", "MTTR horas", "Failures (% per year)", "Failures por h"),
    ],
)
def test_a_column_that_only_looks_like_a_key_is_named_as_unused(saved, title):
    with pytest.warns(InputWarning, match=r"column B \(.*\) is not used"):
        (part,) = load(saved(f"Name,{title},MTTF (h),MTTR (h)\nDiesel,12,950,50\n")).subsystems
    assert (part.name, part.mttf, part.mttr, part.max_components) == ("Diesel", 950, 50, None)


def test_all_the_bad_rows_are_named_at_once(saved, refusal):
    rows = "Diesel,950,50\nBusbar,0,0\nSolar,,\nFan,many,3\nPump,40,\nDiesel,9,1\n"
    message = refusal(saved("Name,MTTF (h),MTTR (h)\n" + rows))
    for place in ("3 (Busbar)", "4 (Solar)", "5 (Fan)", "6 (Pump)", "7 (Diesel)"):
        assert f"row {place}" in message
    assert "row 2" not in message and "A part that never fails" in message


def test_of_many_bad_rows_ten_are_named_and_the_rest_counted(saved, refusal):
    message = refusal(saved("Name,MTTF,MTTR\n" + "".join(f"P{n},-5,1\n" for n in range(25))))
    assert message.count("must be above 0") == 10 and "15 more bad rows" in message
    assert "never fails" not in message


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Failure rate (per year)", "2%"),
        ("Failure rate (% per year)", "2"),
        ("Failure rate (%/yr)", "2 %"),
        ("Failure rate", "2% per year"),
        ("AFR", "2%"),
        ("Annualized failure rate (%)", "2"),
        ("Failure rate (fallos/año)", "0.02"),
        ("Failure rate (pro Jahr)", "0.02"),
    ],
)
def test_a_yearly_rate_may_be_a_percentage(saved, title, cell):
    (disk,) = load(saved(f"Name,{title},MTTR (days)\nDisk,{cell},3.65\n")).subsystems
    assert disk.failure_rate == pytest.approx(0.02 / 8760)


def test_a_percentage_per_no_time_is_refused(saved, refusal):
    assert "per what time?" in refusal(saved("Name,Failure rate,MTTR (h)\nDisk,2%,4\n"))


@pytest.mark.parametrize(
    ("hours", "words"),
    [
        (1, "horas heures Stunden Std. ore uur godziny часов"),
        (24, "días dias jours Tage giorni dagen dni дней"),
        (168, "semanas semaines Wochen settimane"),
        (730, "meses mois Monate mesi"),
        (8760, "años anos ans années Jahre anni jaar lat лет"),
    ],
)
def test_time_units_may_be_in_other_languages(saved, hours, words):
    for word in words.split():
        for text in (f"MTTF ({word}),MTTR (h)\n95,", f"MTTF {word},MTTR (h)\n95,"):
            assert load(saved(text + "5\n")).subsystems[0].mttf == 95 * hours
        assert load(saved(f"MTTF,MTTR (h)\n95 {word},5\n")).subsystems[0].mttf == 95 * hours


def test_a_unit_that_languages_read_differently_is_refused(saved, refusal):
    assert "unknown time unit 'j'" in refusal(saved("MTTF (j),MTTR (h)\n95,5\n"))


@pytest.mark.parametrize(
    "title",
    ["Equipment ID", "Tag No.", "Asset Name", "GEN UID", "Equipment Tag No", "Serial No", "Equipo"],
)
def test_an_identifier_names_the_rows(saved, title):
    assert names(load(saved(f"{title},MTBF,MTTR\nP-7,950,50\nK-2,1980,20\n"))) == ["P-7", "K-2"]


@pytest.mark.parametrize("second", ["P-7", ""])
def test_an_identifier_that_repeats_or_has_gaps_is_unused(saved, second):
    with pytest.warns(InputWarning, match="'Tag No'"):
        system = load(saved(f"Tag No,MTBF,MTTR\nP-7,950,50\n{second},1980,20\n"))
    assert names(system) == ["S1", "S2"]


def test_an_identifier_takes_over_from_a_description_that_repeats(saved):
    sheet = "Tag No,Description,MTBF,MTTR\nP-1,Pump,950,50\nP-2,{},1980,20\n"
    with pytest.warns(InputWarning, match="'Description'"):
        assert names(load(saved(sheet.format("Pump")))) == ["P-1", "P-2"]
    with pytest.warns(InputWarning, match="'Tag No'"):
        assert names(load(saved(sheet.format("Fan")))) == ["Pump", "Fan"]


def test_an_identifier_yields_to_a_limit_and_to_a_network_of_default_names(saved):
    sheet = "Generator,MTBF,MTTR\n1,950,50\n2,1980,20\n"
    assert load(saved(sheet), limits={"generator": 9}).subsystems[1].uses == {"generator": 2}
    with pytest.warns(InputWarning, match="'Generator'"):
        assert load(saved("path,S1\npath,S2\n" + sheet)).paths == (("S1",), ("S2",))


def test_a_rate_without_a_unit_is_doubted_when_repairs_outlast_lives(saved):
    sheet = "Name,Failure rate,Repair time (h)\nLine,{},12\n"
    with pytest.warns(InputWarning, match="cell B2.* per hour.* in repair most of the time"):
        assert load(saved(sheet.format(0.3))).subsystems[0].failure_rate == 0.3
    assert load(saved(sheet.format(0.003))).subsystems[0].failure_rate == 0.003


def test_rows_of_one_name_are_doubted_as_alternatives_until_mixing_is_set(saved):
    sheet = "Equipment,Type,MTBF,MTTR\nPump,Feed,5000,10\nPump,Booster,1000,50\nValve,Gate,900,4\n"
    said = r"rows 2 \(Feed\) and 3 \(Booster\) are taken as alternatives for Pump.*name of its own"
    with pytest.warns(InputWarning, match=said):
        doubted = load(saved(sheet))
    assert load(saved("mixing,false\n" + sheet)) == doubted


def test_the_row_of_limits_is_found_by_an_identifier_in_any_column(saved):
    system = load(saved("Cost,MTBF,MTTR,Tag No\n5,950,50,P-7\n40,,,Limits\n"))
    assert (names(system), system.limits) == (["P-7"], {"cost": 40})


@pytest.mark.parametrize("name", ["PUMP", "Pump.", "\uff30\uff55\uff4d\uff50"])
def test_types_under_names_that_look_alike_are_doubted(saved, name):
    with pytest.warns(InputWarning, match="row 3 .* like that in row 2"):
        system = load(saved(f"Name,Type,MTBF,MTTR\nPump,a,950,50\n{name},b,900,50\n"))
    assert names(system) == ["Pump", name]


@pytest.mark.parametrize(
    ("cells", "is_told"),
    [("0,1,", True), ("n/a,1,", True), (",,100", True), ("1.000,1,", False), ("9,inf,", False)],
)
def test_how_to_write_a_part_that_never_fails_is_told_where_it_fits(saved, refusal, cells, is_told):
    sheet = f"Name,MTBF,MTTR,Availability\nBus,{cells}\n".replace(",", ";")
    assert ("never fails" in refusal(saved(sheet))) == is_told


@pytest.mark.parametrize(
    "cells",
    [
        *("inf,,,", "∞,8,,", "Infinite,0,,", "never,n/a,,", ",,0,", ",8,0,", ",,0%,"),
        *(",,,1", ",8,,100%", "inf,0,0,100%"),
    ],
)
def test_a_part_that_never_fails_adds_no_downtime(saved, cells):
    sheet = f"Name,MTBF (days),MTTR (days),Failure rate,Availability\nBus,{cells}\nFan,95,5,,\n"
    assert rapopt.evaluate(saved(sheet), [1, 1]).availability == pytest.approx(0.95, rel=1e-12)


@pytest.mark.parametrize("cells", ["0,8,,", "inf,8,0.01,", "inf,8,,0.9", "900,0,,100%"])
def test_a_row_that_may_fail_after_all_is_refused(saved, refusal, cells):
    sheet = f"Name,MTBF,MTTR,Failure rate,Availability\nBus,{cells}\n"
    assert "row 2 (Bus)" in refusal(saved(sheet))
