"""Real triangles, of accident years 1988-97, as blocks and as long tables."""

import numpy as np

from tests.releases.calls.call import combinations, formula, read_and_reserved
from tests.schedule_p import squares, upper
from tests.triangle import sheets

COLUMNS = {"paid": "cum_paid_loss", "incurred": "case_incurred"}
YEARS = [float(year) for year in range(1988, 1998)]
FORMS = ("cumulative", "incremental")
SCALES = (1, 0.001, 10, 1000)
FUTURES = ("blank", "zero", "carried")
MODELS = ("odp", "mack", "gln")


def calls(size):
    """Every triangle in its plainest layout, and a sample of the others."""
    books = {
        (f"{line} {company}{' sparse' * sparse}", role): upper(square)
        for role, column in COLUMNS.items()
        for sparse in (False, True)
        for (line, company), square in squares(column, sparse).items()
    }
    for (book, role), amounts in books.items():
        for options in ("", "amounts=cumulative"):
            name = f"schedule_p/{book} {role}, plain [{options}]"
            yield formula(name, "GLN_TRIANGLE", triangle=sheets.body(amounts), options=options)

    layouts = [(form, future) for form in FORMS for future in FUTURES]
    layouts.remove(("incremental", "carried"))
    for (book, role), labels, (form, future), scale in combinations(
        books, ("bare", "labelled"), layouts, SCALES, sample=1500 * size
    ):
        rows = _block(_in_form(books[book, role] * scale, form), future)
        grid = rows if labels == "bare" else sheets.framed(rows, YEARS)
        name = f"schedule_p/{book} {role}, {labels}, {form}, {future} future, times {scale}"
        yield from read_and_reserved(name, grid, model=MODELS[len(name) % len(MODELS)])

    names = [book for book, role in books if role == "paid"]
    for book, form, scale, options in combinations(
        names, FORMS, SCALES, ("", "column=Paid", "column=Incurred"), sample=500 * size
    ):
        paid, incurred = (_in_form(books[book, role] * scale, form) for role in COLUMNS)
        grid = [["Origin", "Development", "Paid", "Incurred"]] + [
            [YEARS[i], j + 1.0, float(paid[i, j]), float(incurred[i, j])]
            for i, j in np.argwhere(~np.isnan(paid)).tolist()
        ]
        name = f"schedule_p/{book}, long table, {form}, times {scale}"
        yield from read_and_reserved(name, grid, options, "mack")


def _in_form(cumulative, form):
    return cumulative if form == "cumulative" else np.diff(cumulative, prepend=0)


def _block(amounts, future):
    if future == "carried":
        latest = np.fliplr(amounts).diagonal()[:, None]
        return sheets.body(np.where(np.isnan(amounts), latest, amounts))
    return sheets.body(amounts, 0.0 if future == "zero" else None)
