"""Made-up claims with payments and case reserves, and their triangles by a plain loop."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from tests.triangle.listings import END, added_up

YEAR_ENDS = [date(year, 12, 31) for year in range(2018, 2024)]


@dataclass(frozen=True)
class Event:
    claim: str
    line: str
    accident: date
    day: date
    paid: float
    change: float  # in the case reserve
    paid_to_date: float
    reserve: float


def events(count=150, seed=0):
    """Each claim opens with a reserve, pays up to four times, and closes with none."""
    random, found = np.random.default_rng(seed), []
    for number in range(count):
        day = accident = date(2018, 1, 5) + timedelta(int(2100 * number / count))
        steps, total, held = int(random.integers(1, 5)), 0.0, 0.0
        for step in range(steps + 1):
            paid = round(float(random.lognormal(7, 0.7)), 2) if step else 0.0
            reserve = round(float(random.lognormal(7, 0.3)) * (steps - step), 2)
            total += paid
            line = ("Motor", "Home")[number % 2]
            found.append(
                Event(f"C{number}", line, accident, day, paid, reserve - held, total, reserve)
            )
            held, day = reserve, day + timedelta(int(random.integers(20, 420)))
    return [each for each in found if each.day <= END]


EVENTS = events()


def paid(some=EVENTS, **periods):
    return added_up([(e.accident, e.day, e.paid) for e in some], **periods).cumsum(axis=1)


def incurred(some=EVENTS, **periods):
    rows = [(e.accident, e.day, e.paid + e.change) for e in some]
    return added_up(rows, **periods).cumsum(axis=1)


def ledger(some=EVENTS, **columns):
    """A row for each event, with a column for each keyword: its heading, and its figure."""
    headings = [
        "Claim no",
        "Loss date",
        "Transaction date",
        *(h.replace("_", " ") for h in columns),
    ]
    return [
        headings,
        *([e.claim, e.accident, e.day, *(f(e) for f in columns.values())] for e in some),
    ]


def coded(pay="PAY", reserve="RES", heading="Code", figure=lambda e: e.change):
    """Payments and reserves in rows of their own."""
    rows = [[e.claim, e.accident, e.day, pay, e.paid] for e in EVENTS if e.paid]
    rows += [[e.claim, e.accident, e.day, reserve, figure(e)] for e in EVENTS]
    return [["Claim no", "Loss date", "Transaction date", heading, "Amount"], *rows]


def loss_runs(days=YEAR_ENDS, some=EVENTS):
    rows = []
    for day in days:
        latest = {e.claim: e for e in some if e.day <= day}
        rows += [
            [e.claim, e.line, e.accident, day, e.paid_to_date, e.reserve] for e in latest.values()
        ]
    return [["Claim no", "Line", "Loss date", "As at", "Paid", "Outstanding"], *rows]
