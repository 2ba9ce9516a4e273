"""The workbooks that glnxl writes, which users feed back to it."""

from pathlib import Path

import openpyxl

from glnxl import examples
from glnxl.triangle.cells import error_named
from tests.triangle.fuzz.readers import command
from tests.triangle.fuzz.valid import rectangular

EXAMPLES = Path(examples.__file__).parent
CLASSES = (EXAMPLES / "taylor_ashe.csv", EXAMPLES / "raa.csv")
LISTING = (EXAMPLES / "motor_payments.csv", "--options", "valuation=2025-12-31; draws=200")
COMMANDS = {
    "demo": ("demo", "--options", "draws=200"),
    "close": ("demo", "--close", "--options", "draws=200"),
    "live_report": ("report", CLASSES[0], "--live", "--options", "draws=200"),
    "listing_report": ("report", *LISTING),
    "portfolio": ("portfolio", *CLASSES),
    "portfolio_with_total": ("portfolio", *CLASSES, "--correlation", "25%"),
    "template": ("templates",),
}


def written(name, folder):
    """The path of that workbook, once it is written in this folder."""
    path = folder / "report.xlsx"
    command(*COMMANDS[name], *([folder] if name == "template" else ["-o", path]))
    return path


def contents(path):
    """The values of each sheet, and the defined names, by which a report is recognised."""
    book = openpyxl.load_workbook(path, data_only=True)
    sheets = {
        sheet.title: rectangular([list(map(_cell, row)) for row in sheet.values])
        for sheet in book.worksheets
    }
    return sheets, {name: each.attr_text for name, each in book.defined_names.items()}


def names_within(sheets, defined_names):
    """The defined names that refer to these sheets."""
    return {
        name: reference
        for name, reference in defined_names.items()
        if reference.rpartition("!")[0].strip("'") in sheets
    }


def _cell(value):
    if isinstance(value, str):
        return error_named(value) or value
    return float(value) if type(value) is int else value
