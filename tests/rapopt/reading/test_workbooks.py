import datetime
import io
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt

from rapopt._reading import InputWarning, load
from tests.rapopt.reading.sheets import (
    BOOKS,
    CSV,
    ROWS,
    changed,
    is_the_plant,
    saved_bytes,
    workbook,
    xls_book,
    xlsx_book,
)


@pytest.mark.parametrize("suffix", BOOKS)
def test_the_table_is_found_behind_a_cover_and_a_title(saved, suffix):
    rows = [["Equipment list"], [], *([None, *row] for row in changed(1, 4, "42,50 €"))]
    sheets = {"Cover": [["Study"], ["mttf", "mttr"]], "Empty": [], "Plant": rows}
    sheets["Settings"] = [["key", "value"], ["crews", "ample"]]
    system = load(saved(workbook(suffix, sheets), "p" + suffix.upper()))
    assert is_the_plant(system)
    assert system.crews == "ample"


def test_the_content_decides_not_the_suffix(saved):
    assert is_the_plant(load(saved(workbook(".xlsx", {"A": ROWS}), "p.xls")))
    assert is_the_plant(load(saved(CSV.replace(",", "\t"), "p.xls")))


def test_a_second_table_is_named_and_a_hidden_one_yields(saved):
    book = xlsx_book({"Old": changed(1, 1, 9), "New": ROWS})
    book["Old"].sheet_state, book.active = "hidden", 1
    with pytest.warns(InputWarning, match="sheet 'Old': this sheet is not read"):
        assert is_the_plant(load(saved(saved_bytes(book), "p.xlsx")))


def test_an_unknown_setting_is_refused(saved, refusal):
    path = saved(workbook(".xlsx", {"A": ROWS, "settings": [["shut", "none"]]}), "p.xlsx")
    assert "sheet 'settings', row 1, cell A1: unknown key 'shut'" in refusal(path)


@pytest.mark.parametrize(
    ("suffix", "cell", "said"),
    [
        (".xlsx", "#DIV/0!", "the error #DIV/0!"),
        (".xlsx", "=6*2", "a formula without a saved value"),
        (".xlsx", datetime.date(2024, 5, 12), "a date or a time (2024-05-12)"),
        (".xlsx", True, "true; it must be a number"),
        (".xls", xlwt.Formula("6*2"), "a formula without a saved value"),
        (".ods", {"formula": "of:=6*2"}, "a formula without a saved value"),
        (".ods", {"valuetype": "date", "datevalue": "2024-05-12"}, "a date or a time"),
        (
            ".ods",
            {"formula": "of:=1/0", "valuetype": "float", "value": 0, "text": "#DIV/0!"},
            "the error #DIV/0!",
        ),
    ],
)
def test_a_cell_without_a_number_never_counts_as_zero(saved, refusal, suffix, cell, said):
    message = refusal(saved(workbook(suffix, {"A": changed(2, 4, cell)}), "p" + suffix))
    assert f"sheet 'A', row 3 (Filters), cell E3: cost is {said}" in message


def test_an_error_in_an_xls_file_is_refused(saved, refusal):
    book = xls_book({"A": ROWS})
    book.get_sheet(0).row(5).set_cell_error(4, "#REF!")
    message = refusal(saved(saved_bytes(book), "p.xls"))
    assert "cell E6: the limit on cost is the error #REF!" in message


def test_a_formula_counts_only_when_it_was_calculated(saved, refusal):
    def with_formula(*value):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(ROWS):
                sheet.write_row(number, 0, row)
            sheet.write_formula("E3", "=6*2", None, *value)
        return saved(content.getvalue(), "p.xlsx")

    assert is_the_plant(load(with_formula(12)))
    assert "cell E3: cost is a formula without a saved value" in refusal(with_formula())


def test_a_bad_cell_in_an_unused_column_does_no_harm(saved):
    rows = [[*ROWS[0], "Checked"], [*ROWS[1], "#N/A"], [*ROWS[2], "=1+1"], *ROWS[3:]]
    with pytest.warns(InputWarning, match="column H"):
        assert is_the_plant(load(saved(workbook(".xlsx", {"A": rows}), "p.xlsx")))


@pytest.mark.parametrize("suffix", BOOKS)
def test_a_cell_merged_over_rows_counts_in_each(saved, suffix):
    wage = {"valuetype": "float", "value": 55, "numberrowsspanned": 2} if suffix == ".ods" else 55
    rows = changed(1, 6, wage)
    rows[2][6] = None
    book = BOOKS[suffix]({"A": rows})
    if suffix == ".xlsx":
        book["A"].merge_cells("G2:G3")
    elif suffix == ".xls":
        book.get_sheet(0).merge(1, 2, 6, 6)
    system = load(saved(saved_bytes(book), "p" + suffix))
    assert [each.repairman_cost for each in system.subsystems] == [55, 55, 70, 60]


def test_words_may_be_merged_across_columns_but_not_numbers(saved, refusal):
    book = xlsx_book({"A": ROWS})
    book["A"].merge_cells("A6:D6")
    assert is_the_plant(load(saved(saved_bytes(book), "p.xlsx")))
    book["A"].merge_cells("E3:F3")
    assert "cell F3: weight is merged with E3" in refusal(saved(saved_bytes(book), "p.xlsx"))


def test_a_huge_sparse_range_is_refused(saved, refusal):
    book = xlsx_book({"A": ROWS})
    book["A"]["XFD1048576"] = 1
    assert "reaches to cell XFD1048576" in refusal(saved(saved_bytes(book), "p.xlsx"))
    book = xls_book({"A": ROWS})
    book.get_sheet(0).write(65535, 255, 1)
    assert "reaches to cell IV65536" in refusal(saved(saved_bytes(book), "p.xls"))
    wide = {"valuetype": "float", "value": 1, "numbercolumnsrepeated": 10**9}
    assert "reaches to cell" in refusal(saved(workbook(".ods", {"A": [[wide]]}), "p.ods"))


def test_a_zip_bomb_is_refused_whether_or_not_it_gives_its_size(saved, refusal):
    content = io.BytesIO(workbook(".xlsx", {"A": ROWS}))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", b" " * 20_000_001)
    assert "20 MB unpacked" in refusal(saved(content.getvalue(), "p.xlsx"))
    lying = content.getvalue().replace(struct.pack("<I", 20_000_001), struct.pack("<I", 1))
    assert "damaged" in refusal(saved(lying, "p.xlsx"))


@pytest.mark.parametrize("suffix", BOOKS)
def test_a_cut_workbook_is_refused(saved, refusal, suffix):
    content = workbook(suffix, {"A": ROWS})
    assert "damaged" in refusal(saved(content[: len(content) // 2], "p" + suffix))


def test_a_workbook_with_a_password_is_refused(saved, refusal):
    content = workbook(".xls", {"A": ROWS})
    locked = content.replace("Workbook".encode("utf-16-le"), "Encrypte".encode("utf-16-le"))
    assert "password" in refusal(saved(locked, "p.xlsx"))
