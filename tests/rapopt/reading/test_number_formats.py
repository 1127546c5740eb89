"""A workbook's cell means what it shows, in XLSX, XLS and ODS alike."""

import struct

import pytest
import xlwt
from odf import number, style

from rapopt._reading import InputWarning, load
from tests.rapopt.reading.sheets import (
    BOOKS,
    ROWS,
    changed,
    is_the_plant,
    ods_book,
    saved_bytes,
    workbook,
    xls_book,
    xlsx_book,
)


def formatted(suffix, rows, codes):
    """An XLSX or XLS file. `codes` has the number format of some cells, by row and column."""
    book = (xlsx_book if suffix == ".xlsx" else xls_book)({"A": rows})
    for (row, column), code in codes.items():
        if suffix == ".xlsx":
            book["A"].cell(row + 1, column + 1).number_format = code
        else:
            look = xlwt.easyxf(num_format_str=code)
            book.get_sheet(0).write(row, column, rows[row][column], look)
    return saved_bytes(book)


def with_unit_in_b2(suffix, header, value, unit):
    rows = [["Name", header, "MTTR (h)"], ["Pump", value, 24]]
    if suffix != ".ods":
        return formatted(suffix, rows, {(1, 1): "0%" if unit == "%" else f'0" {unit}"'})
    kind = "percentage" if unit == "%" else "float"
    held = {"valuetype": "string", "text": value} if isinstance(value, str) else {"value": value}
    rows[1][1] = {"valuetype": kind, "stylename": "cell"} | held
    book = ods_book({"A": rows})
    digits = (number.PercentageStyle if unit == "%" else number.NumberStyle)(name="digits")
    digits.addElement(number.Number(decimalplaces=0))
    digits.addElement(number.Text(text=f" {unit}"))
    cell = style.Style(name="cell", family="table-cell", datastylename="digits")
    book.styles.addElement(digits)
    book.styles.addElement(cell)
    return saved_bytes(book)


@pytest.mark.parametrize("suffix", BOOKS)
@pytest.mark.parametrize(
    ("header", "value", "unit", "key", "expected"),
    [
        ("MTBF", 50, "days", "mtbf", 1200),
        ("MTBF", "50", "days", "mtbf", 1200),
        ("MTBF", "50 h", "days", "mtbf", 50),
        ("MTBF", 2, "Jahre", "mtbf", 17520),
        ("Failure rate", 500, "FIT", "failure_rate", 5e-7),
        ("Failure rate (per year)", 0.02, "%", "failure_rate", 0.02 / 8760),
    ],
)
def test_a_unit_in_the_format_counts(saved, suffix, header, value, unit, key, expected):
    (pump,) = load(saved(with_unit_in_b2(suffix, header, value, unit), "p" + suffix)).subsystems
    assert getattr(pump, key) == pytest.approx(expected)


@pytest.mark.parametrize("suffix", BOOKS)
def test_an_unknown_unit_in_the_format_is_refused(saved, refusal, suffix):
    message = refusal(saved(with_unit_in_b2(suffix, "MTBF", 50, "cycles"), "p" + suffix))
    assert "cell B2" in message and "'cycles'" in message and "number format" in message


@pytest.mark.parametrize("suffix", BOOKS)
@pytest.mark.parametrize("label", ["FH", "op. hrs", "(est.)", "hrs min.", "(5 yr average)"])
def test_a_label_in_the_format_leaves_a_time_as_it_stands(saved, suffix, label):
    path = saved(with_unit_in_b2(suffix, "MTBF", 50, label), "p" + suffix)
    with pytest.warns(InputWarning, match="cell B2: mtbf is formatted with .* the unit 'hours'"):
        assert load(path).subsystems[0].mtbf == 50
    path = saved(with_unit_in_b2(suffix, "MTBF (h)", 50, label), "p" + suffix)
    assert load(path).subsystems[0].mtbf == 50


def test_a_label_that_names_another_time_unit_is_never_passed_over(saved, refusal):
    path = saved(with_unit_in_b2(".xlsx", "MTBF", 50, "working days"), "p.xlsx")
    assert "'working days'" in refusal(path)
    with pytest.warns(InputWarning, match="'working days'"):
        load(saved(with_unit_in_b2(".xlsx", "MTBF (h)", 50, "working days"), "p.xlsx"))


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
@pytest.mark.parametrize(
    ("price", "other"),
    [
        ('"$"0', '"$"0" p.a."'),
        ('"$"0', '"≤ $"0'),
        ('"$"0', '"max. $"0" USD"'),
        ('0" zł"', '0" PLN"'),
        ("0 [$Kč-405]", '0" CZK/year"'),
    ],
)
def test_one_currency_may_be_shown_in_several_ways(saved, suffix, price, other):
    codes = {(1, 4): price, (1, 6): other, (5, 4): other}
    assert is_the_plant(load(saved(formatted(suffix, ROWS, codes), "p" + suffix)))


@pytest.mark.parametrize("other", ['0" HUF"', '0" Ft net"', '0" thousand"'])
def test_formats_that_may_differ_in_their_unit_give_one_warning(saved, other):
    codes = {(1, 4): '0" Ft"', (2, 4): other, (3, 4): other}
    with pytest.warns(InputWarning, match="cell E3: cost is formatted in .* as they stand") as said:
        assert is_the_plant(load(saved(formatted(".xlsx", ROWS, codes), "p.xlsx")))
    assert len(said) == 1


def test_the_format_of_a_downtime_cost(saved, refusal):
    def path(code):
        return saved(formatted(".xlsx", [["downtime_cost", 5], *ROWS], {(0, 1): code}), "p.xlsx")

    assert load(path('"$"0"/h"')).downtime_cost == 5
    with pytest.warns(InputWarning, match="taken to be for one hour"):
        assert load(path('"$"0" per hour lost"')).downtime_cost == 5
    assert "give it for one hour" in refusal(path('"$"0"/day"'))


@pytest.mark.parametrize(
    ("code", "hours"),
    [
        (r"0.0\ \d", 48_000),
        ('[=1]0" day";0" days"', 48_000),
        ('General" min"', 2000 / 60),
        ("#,##0.00_);[Red](#,##0.00)", 2000),
        ('0.0,"k"', 2000),
        ("0.00E+00", 2000),
        ('"min. "0', 2000),
    ],
)
def test_only_the_words_of_a_format_are_its_unit(saved, code, hours):
    content = formatted(".xlsx", [["MTBF", "MTTR"], [2000, 1]], {(1, 0): code})
    assert load(saved(content, "p.xlsx")).subsystems[0].mtbf == pytest.approx(hours)


def test_amounts_must_show_one_unit(saved, refusal):
    euros = {(1, 4): "0.00 [$€-407]", (2, 4): '0 "EUR"', (1, 6): '0 "€/year"', (5, 4): '0.0,"k€"'}
    assert is_the_plant(load(saved(formatted(".xlsx", ROWS, euros), "p.xlsx")))
    masses = {(1, 5): '0.0" t"', (2, 5): '0.0" kg"'}
    message = refusal(saved(formatted(".xlsx", ROWS, masses), "p.xlsx"))
    assert "cell F3: weight is formatted in kg, but other amounts in t" in message


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_an_absurd_duration_spoils_only_its_own_cell(saved, refusal, suffix):
    rows = [[*ROWS[0], "Run time"], [*ROWS[1], 1e10], *ROWS[2:]]
    with pytest.warns(InputWarning, match="column H"):
        assert is_the_plant(load(saved(formatted(suffix, rows, {(1, 7): "[h]:mm"}), "p" + suffix)))
    content = formatted(suffix, changed(1, 2, 1e10), {(1, 2): "[h]:mm"})
    assert "cell C2: mttf is a date or a time" in refusal(saved(content, "p" + suffix))


def test_an_absurd_duration_in_an_ods_file_does_no_harm(saved):
    cell = {"valuetype": "time", "timevalue": "PT240000000000H00M00S"}
    rows = [[*ROWS[0], "Run time"], [*ROWS[1], cell], *ROWS[2:]]
    with pytest.warns(InputWarning, match="column H"):
        assert is_the_plant(load(saved(workbook(".ods", {"A": rows}), "p.ods")))


def test_a_calculated_formula_that_gives_no_text_is_an_empty_cell(saved):
    rows = changed(4, 1, xlwt.Formula('""'))
    rows[2][4] = xlwt.Formula("6*2")
    # xlwt saves "" as each formula's result, after its row, column and style. Calculate E3.
    content = bytearray(workbook(".xls", {"A": rows}))
    empty = bytes.fromhex("030000000000ffff")
    at = content.index(empty)
    assert struct.unpack_from("<HH", content, at - 6) == (2, 4)
    content[at : at + 8] = struct.pack("<d", 12)
    assert is_the_plant(load(saved(bytes(content), "p.xls")))


def test_text_from_a_formula_is_no_error_for_starting_with_a_hash(saved):
    cell = {"formula": 'of:="#"&1&" pump"', "valuetype": "string", "text": "#1 pump"}
    system = load(saved(workbook(".ods", {"A": changed(1, 0, cell)}), "p.ods"))
    assert system.subsystems[0].name == "#1 pump"


@pytest.mark.parametrize("offset", [44, 64, 72])
def test_an_xls_container_that_overstates_its_tables_is_refused(saved, refusal, offset):
    content = bytearray(workbook(".xls", {"A": ROWS}))
    struct.pack_into("<I", content, offset, 2**31)
    assert "damaged" in refusal(saved(bytes(content), "p.xls"))
