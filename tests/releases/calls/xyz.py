"""The bundled XYZ book, whose early diagonals are missing, as blocks and as long tables."""

import itertools

from glnxl import examples
from tests.releases.calls.call import read_and_reserved

HEADINGS = (
    ("Origin", "Development", "Paid", "Incurred"),
    ("Accident year", "Age", "Paid claims", "Reported claims"),
    ("AY", "Lag", "Gross", "Net"),
)


def calls(size):
    """There are few enough to make them all, whatever the size of the run."""
    book = examples.close()
    for role, cells in {"paid": book.paid, "incurred": book.incurred}.items():
        bare = [row[1:] for row in cells[1:]]
        for layout, grid in {"labelled": cells, "bare": bare}.items():
            yield from read_and_reserved(f"xyz/{role}, {layout}", grid, model="mack")

    for headings, in_months, keeps_blanks, column in itertools.product(
        HEADINGS, (True, False), (False, True), (None, 2, 3)
    ):
        rows = [
            [paid[0], book.paid[0][at] if in_months else float(at), paid[at], incurred[at]]
            for paid, incurred in zip(book.paid[1:], book.incurred[1:], strict=True)
            for at in range(1, len(paid))
            if keeps_blanks or paid[at] is not None
        ]
        periods = "ages" if in_months else "lags"
        name = f"xyz/{' '.join(headings)}, {periods}{', blank rows' * keeps_blanks}"
        options = f"column={headings[column]}" if column else ""
        yield from read_and_reserved(name, [list(headings), *rows], options, "mack")
