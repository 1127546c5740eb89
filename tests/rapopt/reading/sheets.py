"""The cooling plant as rows, and ways to save rows that do not go through rapopt."""

import io

import openpyxl
import xlwt
from odf import opendocument, table, text

from tests.cases import case

ROWS = [
    ["name", "k", "mttf", "mttr", "cost", "weight", "repairman_cost"],
    ["Intake pumps", 3, 1200, 96, 42.5, 1.8, 55],
    ["Filters", 2, 600, 24, 12, 0.6, 40],
    ["Chillers", 4, 2190, 168, 88, 5.5, 70],
    ["Generators", 1, 876, 48, 64.25, 3.2, 60],
    ["limits", None, None, None, 1500, 62.5, None],
]


def as_csv(rows):
    return "".join(",".join("" if x is None else str(x) for x in row) + "\n" for row in rows)


CSV = as_csv(ROWS)


def is_the_plant(system):
    plant = case("series/plant.toml")
    return (system.subsystems, system.limits) == (plant.subsystems, plant.limits)


def changed(row, column, value):
    rows = [list(each) for each in ROWS]
    rows[row][column] = value
    return rows


def saved_bytes(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xlsx_book(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def xls_book(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    return book


def ods_book(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for cells in rows:
            row = table.TableRow()
            for cell in cells or [None]:
                row.addElement(ods_cell(cell))
            sheet.addElement(row)
        # LibreOffice fills a sheet up to its last row and column.
        rest = table.TableRow(numberrowsrepeated=1_048_000)
        rest.addElement(table.TableCell(numbercolumnsrepeated=1024))
        sheet.addElement(rest)
        book.spreadsheet.addElement(sheet)
    return book


def ods_cell(cell):
    """A dictionary gives a cell's attributes, and under "text" what it shows."""
    if isinstance(cell, str):
        cell = {"valuetype": "string", "text": cell}
    elif isinstance(cell, int | float):
        cell = {"valuetype": "float", "value": cell}
    attributes = dict(cell or {})
    shown = attributes.pop("text", None)
    element = table.TableCell(**attributes)
    if shown is not None:
        element.addElement(text.P(text=shown))
    return element


BOOKS = {".xlsx": xlsx_book, ".xls": xls_book, ".ods": ods_book}


def workbook(suffix, sheets):
    return saved_bytes(BOOKS[suffix](sheets))
