"""How long the periods are, by the labels, the shape and the `grain` option together."""

from dataclasses import dataclass
from math import ceil

from glnxl.errors import InputError
from glnxl.triangle.cells import Label
from glnxl.triangle.periods import GRAIN_WORDS, GRAINS, Calendar
from glnxl.triangle.reading.layout.arrange import Arranged, coarser_development
from glnxl.triangle.reading.layout.block import Block
from glnxl.triangle.reading.options import Reading

_LAST_DAYS = 0.1  # of a month: a period that lacks only a weekend is complete


@dataclass(frozen=True)
class Timeline:
    """The calendar periods in time. Months count from January of year 0."""

    months: int  # in each
    is_assumed: bool  # nothing gives their length
    lead: int  # months by which they are out of line with the origins
    dates: Calendar | None  # for their names, if the origins have dates
    zero: int | None  # where period 0 begins, if any label has a date
    is_fiscal: bool  # `zero` is a January that stands for an unknown month, as under FY2015

    def name(self, period: int) -> Label:
        """A period as the user would call it."""
        return self.dates.name(period, self.months) if self.dates else float(period + 1)

    def start(self, period: int) -> int:
        """Where a period begins."""
        return (self.lead if self.zero is None else self.zero) + period * self.months

    def place(self, end: float, latest: int) -> tuple[int, float]:
        """The period of a date, or `latest` for want of dates, and the share of it by then."""
        passed = (end - self.start(0)) / self.months
        period = ceil(passed - 1e-9) - 1
        share = 1.0 if (period + 1 - passed) * self.months < _LAST_DAYS else passed - period
        return latest if self.zero is None else period, share


def find_timeline(block: Block, arranged: Arranged, step: int, reading: Reading) -> Timeline:
    """`step` is the number of development periods to an origin period."""
    left, top = block.left, block.top
    told = _development_months(block, step, reading)
    # With nothing to go by, origins are years, or hold three or six months.
    months = told or (1 if step in (3, 6) else 12 // step)
    if months not in GRAIN_WORDS:
        raise InputError(
            f"Each origin ends {step} development periods after the next, which fits no calendar. "
            "Check that the range is one triangle, and include its labels."
        )
    dates = None
    if left and left.dated:
        dates = Calendar(left.first_month + arranged.lead, left.year_style)
    zero, is_fiscal = (dates.first_month, bool(dates.year_style)) if dates else (None, False)
    if top and top.dated and (top.names_ends or not dates):
        zero, is_fiscal = top.first_month + arranged.shift * months, bool(top.year_style)
    return Timeline(months, not told, arranged.lead, dates, zero, is_fiscal)


def step_by_labels(block: Block) -> int:
    """Development periods to an origin period, or 0 if the labels do not tell."""
    origin, development = (axis.months if axis else 0 for axis in (block.left, block.top))
    if not (origin and development and block.left and block.left.dated):
        return 0
    if origin % development:
        raise coarser_development()
    return origin // development


def _development_months(block: Block, step: int, reading: Reading) -> int:
    """The months in a development period, or 0 if nothing tells."""
    left, top = block.left, block.top
    told: dict[str, float] = {}
    if left and left.dated:
        told["the origins' labels and the triangle's shape make them"] = left.months / step
    if top and top.months:
        told["their labels make them"] = top.months
    if reading.grain != "auto":
        told["the option grain makes them"] = GRAINS[reading.grain]
    if not told:
        return 3 if left and left.months == 3 and step == 1 else 0
    lengths = set(told.values())
    if len(lengths) > 1 or not lengths <= set(GRAIN_WORDS):
        claims = ", but ".join(f"{who} {months:.3g} months long" for who, months in told.items())
        raise InputError(
            f"The length of the development periods is unclear: {claims}. "
            "Check the labels, and that each origin's amounts end on the latest diagonal."
        )
    return int(lengths.pop())
