"""What a workbook holds beside its cells' values, written into its XML as the standards have it."""

import io
import re
import struct
from zipfile import ZipFile

import pytest
import xlwt

from rapopt._reading import load
from tests.rapopt.reading.sheets import (
    ROWS,
    changed,
    is_the_plant,
    saved_bytes,
    workbook,
    xls_book,
    xlsx_book,
)

# ECMA-376, part 1, 18.8.30: the dates and times of all languages, then East Asian and Thai ones.
DATE_FORMATS = [*range(14, 23), 45, 46, 47, *range(27, 37), *range(50, 59), *range(71, 82)]
CELL = '<table:table-cell office:value-type="float" office:value="1"/>'
TABLE = f"<table:table><table:table-row>{CELL}</table:table-row></table:table>"
LABEL = "<text:p>2 days</text:p>"


def edited(content, part, pattern, replacement):
    copy = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(copy, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if name == part:
                data, count = re.subn(pattern.encode(), replacement.encode(), data)
                assert count
            new.writestr(name, data)
    return copy.getvalue()


def with_b2(cell):
    content = workbook(".xlsx", {"A": ROWS})
    return edited(content, "xl/worksheets/sheet1.xml", '<c r="B2".*?</c>', cell)


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="B2" t="str"><f>1+2</f></c>',
        '<c r="B2" t="inlineStr"><f>1+2</f></c>',
        '<c r="B2" t="b"><f>1+2</f></c>',
        '<c r="B2"><f t="shared" si="0"/></c>',
    ],
)
def test_a_formula_of_any_type_needs_its_value(saved, refusal, cell):
    message = refusal(saved(with_b2(cell), "p.xlsx"))
    assert "cell B2: k is a formula without a saved value" in message


def test_a_formula_that_gave_no_text_is_an_empty_cell(saved):
    path = saved(with_b2('<c r="B2" t="str"><f>""</f><v></v></c>'), "p.xlsx")
    assert load(path).subsystems[0].k == 1


@pytest.mark.parametrize("kind", ["string", "float"])
def test_an_ods_formula_of_any_type_needs_its_value(saved, refusal, kind):
    rows = changed(1, 1, {"formula": "of:=1+2", "valuetype": kind})
    assert "without a saved value" in refusal(saved(workbook(".ods", {"A": rows}), "p.ods"))


@pytest.mark.parametrize(
    "drawing",
    [
        f"<draw:custom-shape>{LABEL}</draw:custom-shape>",
        f"<draw:g><draw:rect>{LABEL}</draw:rect><draw:line/></draw:g>",
        f"<draw:frame><draw:text-box>{LABEL}</draw:text-box></draw:frame>",
        f"<draw:frame>{TABLE}</draw:frame>",
        f"<office:annotation>{LABEL}</office:annotation>",
    ],
)
def test_what_floats_over_a_cell_is_no_part_of_it(saved, drawing):
    rows = changed(1, 0, "Pumps & <seals>")
    plain = workbook(".ods", {"A": rows})
    content = edited(plain, "content.xml", "</table:table-cell>", drawing + r"\g<0>")
    system = load(saved(content, "p.ods"))
    assert system == load(saved(plain, "p.ods"))
    assert (system.subsystems[0].name, system.subsystems[0].mttr) == ("Pumps & <seals>", 96)


def test_the_table_of_a_link_is_no_sheet(saved):
    link = f"<table:dde-links><table:dde-link>{TABLE}</table:dde-link></table:dde-links>"
    content = workbook(".ods", {"A": ROWS})
    content = edited(content, "content.xml", "</office:spreadsheet>", link + r"\g<0>")
    assert is_the_plant(load(saved(content, "p.ods")))


def xlsx_with_built_in_format(number):
    book = xlsx_book({"A": ROWS})
    book["A"]["D2"].number_format = "0.00"
    return edited(saved_bytes(book), "xl/styles.xml", 'numFmtId="2"', f'numFmtId="{number}"')


def test_the_built_in_format_of_a_duration_gives_its_hours(saved):
    with pytest.warns(UserWarning, match="in repair most of the time"):
        system = load(saved(xlsx_with_built_in_format(46), "p.xlsx"))
    assert system.subsystems[0].mttr == 96 * 24


@pytest.mark.parametrize("number", [number for number in DATE_FORMATS if number != 46])
def test_every_built_in_date_format_makes_a_date(saved, refusal, number):
    path = saved(xlsx_with_built_in_format(number), "p.xlsx")
    assert "cell D2: mttr is a date or a time" in refusal(path)


@pytest.mark.parametrize("number", [3, 37, 48, 59])
def test_the_other_built_in_formats_leave_a_number(saved, number):
    assert is_the_plant(load(saved(xlsx_with_built_in_format(number), "p.xlsx")))


def test_an_east_asian_date_in_an_xls_file(saved, refusal):
    book = xls_book({"A": ROWS})
    book.get_sheet(0).write(1, 3, 96, xlwt.easyxf(num_format_str="##0.0E+0"))
    # A style's record has its kind, its size, its font, and the number of its format.
    style = re.escape(struct.pack("<HH", 0xE0, 20)) + b"..(?=\x30\x00)"
    content = bytearray(saved_bytes(book))
    struct.pack_into("<H", content, re.search(style, content, re.DOTALL).end(), 56)
    assert "cell D2: mttr is a date or a time" in refusal(saved(bytes(content), "p.xls"))
