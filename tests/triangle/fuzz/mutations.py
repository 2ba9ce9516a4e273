"""Slips that a user might make in a range. Each takes a rectangle of cells and gives new rows."""

from datetime import date, datetime

from glnxl.triangle import CellError, label_text
from tests.triangle.fuzz.valid import rectangular
from tests.triangle.sheets import turned

NUMBERS = (0, 1, -1, 0.5, 2, 12, 13, 1900, 2015, 2024, 9999, 45291, 202413, 20240231, -5e6)
EXTREMES = (1e15, 1e154, 9.9e307, -9.9e307, 1e-300)
TEXTS = (
    *("", " ", "-", "NA", "n/a", "x", "?", "0", "1,234", "1.234,5", "(12)", "65%", "1e999", "nan"),
    *("2015", "2015Q5", "2015 Q1", "Q3", "Mar-15", "2015/16", "12m", "0-12", "120+", "N-1", "Ult"),
    *("31/02/2020", "03/04/2021", "2020-13-01", "0000-00-00", "2014 & prior", "²", "٣", "王"),
    *("two\nlines", "9" * 400),
)
DAYS = (date(1900, 3, 1), date(2020, 2, 29), date(9999, 12, 31), datetime(2021, 6, 30, 23, 59))
HEADINGS = (
    *("Origin", "Accident year", "Development", "Age", "Lag", "Calendar year", "Valuation date"),
    *("Accident date", "Payment date", "Report date", "Year", "Quarter", "Month", "Claim"),
    *("Paid", "Incurred", "Amount", "Paid to date", "Case reserves", "Recoveries", "Count"),
    *("Cumulative", "Incremental", "Gross", "Net", "Total", "Grand Total", "Latest", "Prior"),
    *("Class", "Line", "Currency", "Type", "Status", "Motor", "Home"),
    *("Premium", "Loss ratio", "Exposure", "Method", "Basis", "Ultimate", "bf", "both"),
)


def odd_cell(rng):
    """Anything that a cell can hold."""
    others = (None, None, True, False, CellError("#N/A"), CellError("#DIV/0!"))
    cell = rng.choice(rng.choice([NUMBERS, NUMBERS, EXTREMES, TEXTS, DAYS, HEADINGS, others]))
    return float(cell) if type(cell) is int else cell


def mutated(rng, cells):
    """A copy after one to three slips. Each slip in a row is as likely in a column."""
    for _ in range(rng.choice([1, 1, 1, 2, 2, 3])):
        slip, cells = rng.choice(SLIPS), rectangular(cells)
        is_by_column = slip is not _rename and rng.random() < 0.5
        cells = rectangular(slip(rng, turned(cells) if is_by_column else cells))
        cells = turned(cells) if is_by_column else cells
    return cells


def _place(rng, line):
    """The edges are favoured, since labels and totals stand there."""
    anywhere = rng.randrange(len(line))
    return rng.choice([0, min(1, len(line) - 1), len(line) - 1, anywhere, anywhere, anywhere])


def _overwrite(rng, rows):
    row = rows[_place(rng, rows)]
    row[_place(rng, row)] = odd_cell(rng)
    return rows


def _copy_a_cell(rng, rows):
    row = rows[_place(rng, rows)]
    row[_place(rng, row)] = rng.choice(rng.choice(rows))
    return rows


def _rename(rng, rows):
    texts = [(row, at) for row in rows[:6] for at, cell in enumerate(row) if isinstance(cell, str)]
    row, at = rng.choice(texts or [(rows[0], 0)])
    row[at] = rng.choice([*HEADINGS, None])
    return rows


def _fill(rng, rows):
    row, cell = rows[_place(rng, rows)], rng.choice([None, 0.0, odd_cell(rng)])
    start = rng.choice([0, 1, _place(rng, row)])
    row[start:] = [cell] * len(row[start:])
    return rows


def _convert(rng, rows):
    """The numbers of one row, or of all but the first, become text or change their size."""
    factor = rng.choice([0, -1, 1e-3, 1e3, 1e-150, 1e150])
    change = rng.choice([label_text, lambda x: max(-9.9e307, min(x * factor, 9.9e307))])
    start = rng.choice([0, 1])
    for row in rng.choice([[rows[_place(rng, rows)]], rows[1:]]):
        row[start:] = [change(cell) if isinstance(cell, float) else cell for cell in row[start:]]
    return rows


def _delete(rng, rows):
    del rows[_place(rng, rows)]
    return rows


def _repeat(rng, rows):
    rows.insert(_place(rng, rows), list(rows[_place(rng, rows)]))
    return rows


def _insert(rng, rows):
    values = [odd_cell(rng) for _ in range(rng.randint(1, 3))]
    row = [rng.choice(HEADINGS), *(rng.choice(values) for _ in rows[0][1:])]
    rows.insert(rng.choice([_place(rng, rows), len(rows)]), rng.choice([row, row, []]))
    return rows


def _shift(rng, rows):
    at = _place(rng, rows)
    rows[at] = rng.choice([rows[at][1:], [None, *rows[at]]])
    return rows


def _reorder(rng, rows):
    kept, rest = (rows[:1], rows[1:]) if rng.random() < 0.7 else ([], rows)
    return kept + rng.choice([rest[::-1], rng.sample(rest, len(rest))])


def _crop(rng, rows):
    at = _place(rng, rows)
    return rng.choice([rows[: at + 1], rows[at:], rows[:1] + rows[at + 1 :]])


def _transpose(rng, rows):
    return turned(rows)


SLIPS = (
    *(_overwrite, _overwrite, _overwrite, _copy_a_cell, _rename, _rename, _fill, _convert),
    *(_delete, _repeat, _insert, _shift, _reorder, _crop, _transpose),
)
