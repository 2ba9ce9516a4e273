"""A made-up company, claim by claim, with its future known. It uses nothing of glnxl's.

A claim is reported some months after its accident, and gets a case reserve. It is then paid in
equal instalments, each of which releases its share of that reserve. Some claims end in a recovery.
Months are counted from January of the first year, which is month 0.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import stats

FIRST_YEAR = 2016
YEARS = 10
GROWTH = 1.05  # of premium and claims, from one accident year to the next
LOSS_RATIO = 0.7
INSTALMENTS = 3
RECOVERED = 0.5  # the share of a claim that a recovery brings back
SIZE_SHAPE = 2  # claim sizes are gamma distributed
# The two longest delays add up to under seven years, so eight development years hold everything.
LONGEST_TO_REPORT, LONGEST_TO_PAY = 18, 66


@dataclass(frozen=True)
class Line:
    """A class of business. Delays are gamma distributed, and given as (shape, mean in months)."""

    claims_a_month: float  # in the first year
    mean_size: float
    to_report: tuple[float, float]
    to_pay: tuple[float, float]  # from the report to each instalment
    first_estimate: float  # the opening case reserve, over the claim's size
    recovery_chance: float = 0.0
    to_recover: tuple[float, float] = (6, 36)

    def claims_in(self, month):
        return self.claims_a_month * GROWTH ** (month // 12)

    def premium_in(self, month):
        net_size = self.mean_size * (1 - self.recovery_chance * RECOVERED)
        return self.claims_in(month) * net_size / LOSS_RATIO


LINES = {
    "Home": Line(12, 8_000, to_report=(1, 1), to_pay=(1, 5), first_estimate=1.0),
    "Liability": Line(8, 30_000, to_report=(1, 4), to_pay=(1.5, 22), first_estimate=0.7),
    # Motor's incurred overshoots and falls, and its late payments are net recoveries.
    "Motor": Line(10, 15_000, (1, 1.5), (1.3, 10), first_estimate=1.4, recovery_chance=0.15),
}


@dataclass(frozen=True, eq=False)
class Ledger:
    """Every transaction of a class, past and future. Each field has a value for each of them."""

    claim: np.ndarray
    accident: np.ndarray  # the month of the accident
    month: np.ndarray  # the month of the transaction; a claim's first is its report
    paid: np.ndarray
    case: np.ndarray  # the movement in the case reserve

    @property
    def incurred(self):
        return self.paid + self.case


@cache
def ledger(name, seed=None):
    """A class's simulated claims. With no seed, their expected amounts, which have no noise."""
    line = LINES[name]
    if seed is None:
        return _expected(line)
    return _simulated(line, np.random.default_rng([seed, list(LINES).index(name)]))


def _delay_chances(delay, longest):
    """The chance that a delay crosses 0, 1, 2... month ends, from an even start in the month."""
    shape, mean = delay
    starts = (np.arange(20) + 0.5) / 20
    within = stats.gamma.cdf(np.arange(1, longest + 1)[:, None] - starts, shape, scale=mean / shape)
    chances = np.diff(within.mean(axis=1), prepend=0)
    return chances / chances.sum()


def _delays(line):
    return (
        _delay_chances(line.to_report, LONGEST_TO_REPORT),
        _delay_chances(line.to_pay, LONGEST_TO_PAY),
        _delay_chances(line.to_recover, LONGEST_TO_PAY),
    )


def _simulated(line, rng):
    to_report, to_pay, to_recover = _delays(line)
    months = np.arange(12 * YEARS)
    accident = np.repeat(months, rng.poisson(line.claims_in(months)))
    claim = np.arange(len(accident))
    size = rng.gamma(SIZE_SHAPE, line.mean_size / SIZE_SHAPE, len(claim))
    estimate = size * line.first_estimate * rng.uniform(0.7, 1.3, len(claim))
    recovers = rng.random(len(claim)) < line.recovery_chance

    def after(start, chances):
        return start + rng.choice(len(chances), len(claim), p=chances)

    report, nil = after(accident, to_report), np.zeros(len(claim))
    events = [(report, nil, estimate)]
    for _ in range(INSTALMENTS):
        events.append((after(report, to_pay), size / INSTALMENTS, -estimate / INSTALMENTS))
    events.append((after(report, to_recover), -RECOVERED * size * recovers, nil))
    month, paid, case = map(np.concatenate, zip(*events, strict=True))
    claim, happens = np.tile(claim, len(events)), (paid != 0) | (case != 0)
    return Ledger(*(each[happens] for each in (claim, accident[claim], month, paid, case)))


def _expected(line):
    """One claim stands for each accident month, with a transaction in every month of its life."""
    to_report, to_pay, to_recover = _delays(line)
    settled, recovered = np.convolve(to_report, to_pay), np.convolve(to_report, to_recover)
    reported = np.pad(to_report, (0, len(settled) - len(to_report)))
    paid = settled - line.recovery_chance * RECOVERED * recovered
    case = line.first_estimate * (reported - settled)
    accident, delay = np.indices((12 * YEARS, len(paid))).reshape(2, -1)
    cost = line.claims_in(accident) * line.mean_size
    return Ledger(accident, accident, accident + delay, cost * paid[delay], cost * case[delay])
