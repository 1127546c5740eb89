import io
import math

import numpy as np
import openpyxl
import pytest

from rapopt._reading import load
from rapopt._writing import csv_bytes, xlsx_bytes

NAMES = ["=1+1", "+A1", "-A1", "@SUM(A1)", "'=1", "'t Hof", '="x"', 'a,"b"\nc', "<r>&</r>", "007"]
NAMES += ["{=A1}", "https://example.com", "Kühler $5"]


def test_a_csv_file_has_a_mark_full_precision_and_no_formulas():
    rows = [["=1+1", " =1", "a,b", "ü"], [np.float64(0.1) + 0.2, -3, True, None]]
    assert csv_bytes(rows).decode() == (
        "\ufeff'=1+1,' =1,\"a,b\",ü\r\n0.30000000000000004,-3,TRUE,\r\n"
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_names_come_back_as_they_were(tmp_path, suffix):
    rows = [["name", "mttf", "mttr"], *([name, 9, 1.125] for name in NAMES)]
    path = tmp_path / f"p{suffix}"
    path.write_bytes(csv_bytes(rows) if suffix == ".csv" else xlsx_bytes({"A": rows}))
    assert [each.name for each in load(path).subsystems] == NAMES


def test_a_workbook_keeps_text_as_text_under_a_bold_frozen_header():
    rows = [["name", "value"], *([name] for name in NAMES), [1.5, True, None, math.inf]]
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"Design": iter(rows)})))["Design"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:-1]] == [(n, "s") for n in NAMES]
    assert [cell.value for cell in sheet[sheet.max_row]] == [1.5, True, None, "inf"]
    assert (sheet["A1"].font.bold, sheet["A2"].font.bold, sheet.freeze_panes) == (True, False, "A2")
    assert sheet.column_dimensions["A"].width > len("https://example.com")


def test_any_sheet_name_becomes_one_that_excel_allows():
    content = xlsx_bytes({"a/b": [], "A:B": [], "": [], "x" * 40: []})
    assert openpyxl.load_workbook(io.BytesIO(content)).sheetnames == ["a b", "2 A B", "3", "x" * 31]


def test_a_long_whole_number_keeps_its_digits():
    seeds = [2**53 + 1, 10**15 + 1, 2**64, 10**15 - 1]
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"A": [["seed"], seeds]})))["A"]
    assert [cell.value for cell in sheet[2]] == [*map(str, seeds[:3]), 10**15 - 1]


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next():
    # Empty rows count toward the 1,048,576 of a sheet, and are quick to write.
    rows = [["n"], *[[]] * 1_048_574, ["last to fit"], ["one more"]]
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"runs": rows, "summary": [["key"]]})))
    assert book.sheetnames == ["runs", "runs (2)", "summary"]
    assert book["runs"]["A1048576"].value == "last to fit"
    assert list(book["runs (2)"].values) == [("n",), ("one more",)]


def test_text_too_long_for_a_cell_says_that_it_was_cut():
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"A": [["x" * 40_000]]})))["A"]
    assert len(sheet["A1"].value) == 32_767 and "cut to fit" in sheet["A1"].value
