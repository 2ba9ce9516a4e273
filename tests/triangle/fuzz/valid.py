"""Valid sheets of each kind, drawn at random, for the fuzzer to start from."""

from datetime import date
from typing import NamedTuple

import numpy as np

from glnxl import examples
from tests.triangle import layouts, listings, sheets


class Inputs(NamedTuple):
    """The ranges that a formula is given, and the options that they need."""

    cells: list
    options: str = ""
    by_origin: list | None = None
    incurred: list | None = None


def rectangular(rows):
    """A copy in which all rows are equally long, as those of a range are."""
    width = max([1, *map(len, rows)])
    return [[*row, *[None] * (width - len(row))] for row in rows or [[]]]


def block(rng):
    """Any of the reader's generated layouts, or a small triangle with many zeros."""
    if rng.random() < 0.7:
        _, _, form, cells = layouts.written(rng.randrange(10**6))
        return Inputs(cells, rng.choice(["", f"amounts={form}"]))
    size, share = rng.randint(3, 10), rng.choice([0.2, 0.5, 0.9])
    future = rng.choice([None, 0.0])
    rows = [
        [float(rng.randint(1, 9)) * (rng.random() < share) for _ in range(size - origin)]
        + [future] * origin
        for origin in range(size)
    ]
    framed = sheets.framed(rows, sheets.YEARS[:size], sheets.AGES[:size])
    return Inputs(rng.choice([rows, framed]), rng.choice(["", "amounts=incremental"]))


def long_table(rng):
    """Paid beside incurred and premium, with amounts that may be of the size of serial dates."""
    heading, later = rng.choice(
        [
            ("Development", lambda i, j: j + 1.0),
            ("Age", lambda i, j: sheets.AGES[j]),
            ("Calendar year", lambda i, j: 2015.0 + i + j),
            ("Valuation date", lambda i, j: date(2015 + i + j, 12, 31)),
        ]
    )
    amounts = np.round(sheets.CUMULATIVE * rng.choice([1, 0.02, 0.001]))
    rows = [
        [origin, period, paid, round(1.2 * paid, 2), 6e6 + 1e5 * (origin - 2015) ** 2]
        for origin, period, paid in sheets.long(later=later, amounts=amounts)
    ]
    table, width = [["Origin", heading, "Paid", "Incurred", "Premium"], *rows], rng.randint(3, 5)
    return Inputs([row[:width] for row in table], "column=Paid" if width > 3 else "")


def pivot(rng):
    """A pivot table with its filter and grand totals, by year or by year and quarter."""
    rows = [[*row, sum(filter(None, row))] for row in sheets.body(sheets.INCREMENTS)]
    totals = [sum(filter(None, column)) for column in zip(*rows, strict=True)]
    if rng.random() < 0.5:
        corner, labels = ["Row Labels"], [[year] for year in sheets.YEARS]
    else:
        corner = ["Years", "Quarters"]
        labels = [[None if at % 4 else 2020.0 + at // 4, f"Qtr{at % 4 + 1}"] for at in range(10)]
    margin = [None] * (len(corner) - 1)
    cells = [
        ["Class", "(All)"],
        [],
        ["Sum of Paid", *margin, "Column Labels"],
        [*corner, *map(float, range(1, 11)), "Grand Total"],
        *([*label, *row] for label, row in zip(labels, rows, strict=True)),
        ["Grand Total", *margin, *totals],
    ]
    return Inputs(rectangular(cells), rng.choice(["", "blanks=zero"]))


def keyed_table(rng):
    """A long table of several classes, one of which may be the total of the others."""
    (headings, *rows), options, *_ = long_table(rng)
    shares = {"Motor": 0.25, "Home": 0.75} | rng.choice([{}, {"Total": 1.0}])
    keyed = [
        [name, "EUR", *row[:2], *(share * amount for amount in row[2:])]
        for name, share in shares.items()
        for row in rows
    ]
    return Inputs([["Class", "Currency", *headings], *keyed], options)


def titled_blocks(rng):
    """Two triangles under titles, one below the other or side by side."""
    titles = rng.choice([("Motor", "Home"), ("Paid", "Incurred"), ("Gross", "Net")])
    first, second = (
        rectangular([[title], *sheets.framed(sheets.body(sheets.CUMULATIVE * scale))])
        for title, scale in zip(titles, (1, 1.5), strict=True)
    )
    beside = [[*left, None, *right] for left, right in zip(first, second, strict=True)]
    return Inputs(rectangular(rng.choice([[*first, [], *second], beside])))


def listing(rng):
    """Payments with a claim number, a class and a type, and perhaps a total."""
    spelling = rng.choice(list(layouts.DAYS.values()))
    payments = listings.spelt(listings.payments(120, seed=rng.randrange(100)), spelling)
    rows = [
        [1000.0 + at, rng.choice(["Motor", "Home"]), rng.choice(["Indemnity", "Expense"]), *row]
        for at, row in enumerate(payments)
    ]
    cells = [["Claim", "Line", "Type", *listings.HEADINGS], *rows]
    if rng.random() < 0.3:
        cells.append(["Total", None, None, None, None, sum(row[-1] for row in rows)])
    return Inputs(cells, rng.choice(["", "valuation=2023-12-31", "group=half"]))


def by_origin_table(rng):
    """The bundled close: paid, incurred, and premium and selections by origin."""
    book = examples.close()
    table = book.by_origin
    if rng.random() < 0.5:
        table = [row[:3] for row in table]
    options = rng.choice([book.options, "method=bf", "method=capecod; basis=both"])
    return Inputs(book.paid, options, table, book.incurred)


KINDS = {
    each.__name__: each
    for each in (block, long_table, pivot, keyed_table, titled_blocks, listing, by_origin_table)
}
