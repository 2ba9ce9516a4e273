"""What the company's actuary has at a quarter end, as ranges of cells; and the truth."""

from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np

from tests.company.claims import FIRST_YEAR, LINES, ledger

# The months in an origin period and in a development period, under the option `group`'s names.
GRAINS = {"year": (12, 12), "year quarter": (12, 3), "quarter": (3, 3)}
LAST_MONTH = 240  # every claim has been settled by then


def day(month, of_month):
    return date(FIRST_YEAR + month // 12, month % 12 + 1, of_month)


@cache
def serial(month, of_month):
    """A date as Excel passes it."""
    return float((day(month, of_month) - date(1899, 12, 30)).days)


@dataclass(frozen=True)
class Book:
    """One class, after so many months. With no seed it runs off exactly as expected."""

    line: str
    months: int
    grain: str = "year"
    seed: int | None = None

    @property
    def ledger(self):
        return ledger(self.line, self.seed)

    @property
    def origin_months(self):
        return GRAINS[self.grain][0]

    @property
    def step(self):
        """The months in a development period."""
        return GRAINS[self.grain][1]

    @property
    def valuation(self):
        return day(self.months - 1, 30 if self.months % 12 in (6, 9) else 31).isoformat()

    @property
    def has_part_period(self):
        return self.months % self.step > 0

    @property
    def starts(self):
        """The first month of each origin."""
        return np.arange(0, self.months, self.origin_months)

    @property
    def origins(self):
        if self.origin_months == 12:
            return [float(FIRST_YEAR + start // 12) for start in self.starts]
        return [f"{FIRST_YEAR + start // 12} Q{start % 12 // 3 + 1}" for start in self.starts]

    @property
    def ages(self):
        return np.arange(self.step, self.months + self.step, self.step)

    def cumulative(self, measure="paid"):
        """The paid or incurred amounts, origins by ages. The future is NaN."""
        monthly = self._by_origin_and_month(getattr(self.ledger, measure), self.months)
        ends = self.starts[:, None] + self.ages
        to_date = np.take_along_axis(monthly.cumsum(axis=1), ends.clip(0, self.months) - 1, axis=1)
        return np.where(ends - self.step < self.months, to_date, np.nan)

    def block(self, cumulative):
        """Amounts as a range, with the origins on the left and the ages on top."""
        return [["Accident period", *map(float, self.ages)]] + [
            [origin, *(None if np.isnan(amount) else amount for amount in row)]
            for origin, row in zip(self.origins, cumulative.tolist(), strict=True)
        ]

    def triangle(self, measure="paid"):
        return self.block(self.cumulative(measure))

    def listing(self):
        """A row for each transaction up to the valuation date."""
        each = self.ledger
        columns = (each.claim, each.accident, each.month, each.paid, each.case)
        rows = zip(*(column[each.month < self.months].tolist() for column in columns), strict=True)
        return [["Claim", "Accident date", "Transaction date", "Paid", "Reserve movement"]] + [
            [
                f"C{claim}",
                serial(accident, 1 + claim % 14),
                serial(month, 15 + claim % 14),
                paid,
                case,
            ]
            for claim, accident, month, paid, case in rows
        ]

    def premium(self, earned=False):
        """Of each whole origin period, or of the part of it that has passed."""
        months = self.starts[:, None] + np.arange(self.origin_months)
        counts = months < self.months if earned else True
        return (LINES[self.line].premium_in(months) * counts).sum(axis=1)

    def by_origin(self, columns):
        """A table of the origins, and of columns given as {heading: a value for each origin}."""
        rows = zip(self.origins, *columns.values(), strict=True)
        return [["Accident period", *columns], *map(list, rows)]

    def future(self, unearned=False):
        """The truth: what each origin goes on to pay, in each calendar period from now.

        The first period is the rest of any part period. With `unearned`, the newest origin's
        accidents after the valuation date count too.
        """
        monthly = self._by_origin_and_month(self.ledger.paid, None if unearned else self.months)
        monthly[:, : self.months] = 0
        by_period = monthly.reshape(len(monthly), -1, self.step).sum(axis=2)
        return by_period[:, self.months // self.step :]

    def ultimates(self, unearned=False):
        """The truth: what each origin pays in all."""
        return latest(self.cumulative()) + self.future(unearned).sum(axis=1)

    def _by_origin_and_month(self, amounts, accidents_before):
        each, origins = self.ledger, len(self.starts)
        counts = each.accident < (accidents_before or origins * self.origin_months)
        cells = each.accident // self.origin_months * LAST_MONTH + each.month
        return np.bincount(cells[counts], amounts[counts], origins * LAST_MONTH).reshape(
            origins, -1
        )


def latest(cumulative):
    """The last known amount of each origin."""
    return cumulative[np.arange(len(cumulative)), np.isfinite(cumulative).sum(axis=1) - 1]


def long_table(books):
    """A row for each class, origin and age. `books` maps each Book to its columns by origin."""
    headings = ["Class", "Accident period", "Development", "Paid", "Incurred"]
    rows = [[*headings, *next(iter(books.values()))]]
    for book, columns in books.items():
        paid, incurred = book.cumulative("paid"), book.cumulative("incurred")
        origins, ages = book.origins, book.ages
        for i, j in np.argwhere(np.isfinite(paid)):
            amounts = map(float, (ages[j], paid[i, j], incurred[i, j]))
            rows.append([book.line, origins[i], *amounts, *(each[i] for each in columns.values())])
    return rows
