"""Cells saved as a file."""

import csv
from datetime import date

import xlsxwriter

from glnxl.triangle import CellError, label_text


def saved(path, sheets, defined_names=None):
    """Write sheets of cells, by name, as an xlsx file; or one under another as a CSV file."""
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            for rows in sheets.values():
                csv.writer(file).writerows(map(_texts, rows))
        return path
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        date_format = book.add_format({"num_format": "yyyy-mm-dd"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    _write(sheet, row, column, cell, date_format)
        for name, reference in (defined_names or {}).items():
            book.define_name(name, f"={reference}")
    return path


def _texts(cells):
    return ["" if cell is None else label_text(cell) for cell in cells]


def _write(sheet, row, column, cell, date_format):
    if isinstance(cell, CellError):
        sheet.write_formula(row, column, f"={cell.code}", None, cell.code)
    elif isinstance(cell, date):
        sheet.write_datetime(row, column, cell, date_format)
    elif isinstance(cell, str):
        sheet.write_string(row, column, cell)
    elif cell is not None:
        sheet.write(row, column, cell)
