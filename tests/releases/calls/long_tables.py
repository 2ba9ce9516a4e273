"""Tables with a row for each cell, with and without keys."""

import random
from datetime import date

import numpy as np

from tests.releases.calls.call import combinations, formula, joined, read_and_reserved
from tests.triangle import sheets
from tests.triangle.listings import serial

HEADINGS = (
    ("Origin", "Development", "Paid"),
    ("Origin", "Development", "Amount"),
    ("Accident year", "Age", "Claims"),
    ("AY", "Lag", "Loss"),
    ("origin", "dev", "value"),
    ("AccidentYear", "DevelopmentYear", "CumPaidLoss"),
    ("UW year", "Valuation", "Incurred"),
    ("Anfalljahr", "Abwicklungsjahr", "Zahlung"),
    ("a", "b", "c"),
    None,
)
# Each gives the first two cells of the row for origin i and development period j.
PERIODS = {
    "lags from 1": lambda i, j: (2015.0 + i, j + 1.0),
    "lags from 0": lambda i, j: (i + 1.0, float(j)),
    "ages": lambda i, j: (2015.0 + i, 12.0 * (j + 1)),
    "calendar years": lambda i, j: (2015.0 + i, 2015.0 + i + j),
    "dates": lambda i, j: (date(2015 + i, 1, 1), date(2015 + i + j, 12, 31)),
    "serials": lambda i, j: (serial(date(2015 + i, 1, 1)), serial(date(2015 + i + j, 12, 31))),
    "text dates": lambda i, j: (f"AY {2015 + i}", f"31/12/{2015 + i + j}"),
    "quarters": lambda i, j: (f"{2020 + i // 4}Q{i % 4 + 1}", 3.0 * (j + 1)),
}
EXTRAS = {
    "Class": lambda i, j, amount: "Motor",
    "Premium": lambda i, j, amount: 6e6 + 97_700 * i**2,
    "Incurred claims": lambda i, j, amount: round(amount * (1 + 0.8 / (j + 1)), 2),
    "Case reserves": lambda i, j, amount: round(amount * 0.8 / (j + 1), 2),
    "Claim count": lambda i, j, amount: 40.0 + 3 * i + 11 * j + i * j % 5,
    "Status": lambda i, j, amount: ("Open", "Closed", "Final")[(i + 2 * j) % 3],
    "Currency": lambda i, j, amount: "EUR",
    "Extract date": lambda i, j, amount: date(2025, 1, 17),
    "Calendar year": lambda i, j, amount: 2015.0 + i + j,
}
EXTRA_SETS = (
    (),
    *((name,) for name in EXTRAS),
    ("Class", "Premium", "Incurred claims"),
    ("Status", "Claim count"),
)
FORMS = {"cumulative": sheets.CUMULATIVE, "incremental": sheets.INCREMENTS}
# At a fiftieth, the amounts are of the size of Excel's serial dates.
SCALES = (1, 0.02, 0.001)
ARRANGEMENTS = ("sorted", "shuffled", "column named", "split rows")
KEYS = {
    "Class": ("Motor", "Home", "Liability"),
    "Line of business": ("MTPL", "Fire"),
    "Company": (86.0, 337.0, 353.0),
    "Segment": ("A", "B"),
}


def calls(size):
    """Single tables through the functions of a triangle, and keyed ones through GLN_PORTFOLIO."""
    for headings, periods, extras, form, scale, arrangement in combinations(
        HEADINGS, PERIODS, EXTRA_SETS, FORMS, SCALES, ARRANGEMENTS, sample=1100 * size
    ):
        rows, options = _arranged(_rows(FORMS[form] * scale, periods, extras), arrangement)
        if headings and arrangement == "column named":
            options = f"column={headings[2]}"
        grid = [[*headings, *extras], *rows] if headings else rows
        name = _name(headings, extras, periods, form, f"times {scale}", arrangement)
        yield from read_and_reserved(f"long_tables/{name}", grid, options)

    for headings, periods, extras, key, scale, arrangement in combinations(
        HEADINGS[:6], PERIODS, EXTRA_SETS, KEYS, SCALES[:2], ("sorted", "split rows"),
        sample=200 * size,
    ):  # fmt: skip
        keyed = [
            [*row, value]
            for seed, value in enumerate(KEYS[key])
            for row in _rows(_another_class(seed) * scale, periods, extras)
        ]
        rows, options = _arranged(keyed, arrangement)
        name = _name(headings, extras, f"by {key}", periods, f"times {scale}", arrangement)
        classes, options = [[*headings, *extras, key], *rows], joined(options, "model=odp")
        yield formula(
            f"long_tables/keyed, {name}", "GLN_PORTFOLIO", classes=classes, options=options
        )


def _name(headings, extras, *features):
    return ", ".join([" + ".join([" ".join(headings or ["no headings"]), *extras]), *features])


def _another_class(seed):
    noise = np.random.default_rng(seed).lognormal(0, 0.2, sheets.INCREMENTS.shape)
    return (sheets.INCREMENTS * noise).cumsum(axis=1)


def _rows(amounts, periods, extras):
    cells = [(i, j, round(float(x), 2)) for (i, j), x in np.ndenumerate(amounts) if not np.isnan(x)]
    return [
        [*PERIODS[periods](i, j), amount, *(EXTRAS[name](i, j, amount) for name in extras)]
        for i, j, amount in cells
    ]


def _arranged(rows, arrangement):
    """The rows, and the options that they then need."""
    if arrangement == "shuffled":
        return random.Random(0).sample(rows, len(rows)), ""
    if arrangement == "split rows":
        parts = [[*row[:2], row[2] * share, *row[3:]] for row in rows for share in (0.25, 0.75)]
        return parts, "repeats=sum"
    return rows, ""
