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
