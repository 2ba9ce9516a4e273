"""A table of claims or payments that lacks a column, and so is no listing and no triangle."""

from glnxl.errors import InputError
from glnxl.triangle.reading.grid.cell_arrays import Sheet
from glnxl.triangle.reading.long_table.table import table_on
from glnxl.triangle.reading.table import words
from glnxl.triangle.reading.table.column import claim_column


def refuse_records(sheet: Sheet) -> None:
    """Its rows are no origins, and its columns are no development periods."""
    table = table_on(sheet)
    if table is None or not table.is_headed:
        return
    dates = [each for each in table.columns if each.is_surely_dates and each.is_scattered]
    claim = claim_column(table.columns)
    if not dates and not (claim and claim.holds_names):
        return
    has_accidents = any(c.says(words.ACCIDENT) and not c.says(words.PAYMENT) for c in dates)
    lacking = "payment date" if has_accidents else "accident date"
    only = f" Its only dates are in {dates[0].name}." if len(dates) == 1 else ""
    raise InputError(
        f"The range is a table of claims or payments, but it makes no triangle without the "
        f"{lacking} of each row.{only} Include that column, under a heading that says so."
    )
