"""From the summary of a listing to a Triangle, with an account of every row and amount."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from glnxl.arrays import Floats, Ints, Mask
from glnxl.errors import InputError
from glnxl.triangle.cells import Label, label_text
from glnxl.triangle.limits import check_periods
from glnxl.triangle.periods import GRAIN_WORDS, Calendar, period_name
from glnxl.triangle.reading.amounts.cumulative_or_incremental import Decision, both_forms
from glnxl.triangle.reading.listing.bookings import Ages, ages_at
from glnxl.triangle.reading.listing.summary import Summary
from glnxl.triangle.reading.listing.valuation import (
    evident_valuation,
    month_of_day,
    months_through,
    stated_valuation,
)
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.reading.table.column import plain_text
from glnxl.triangle.reading.table.dates import last_day, months_of
from glnxl.triangle.regroup import group_months
from glnxl.triangle.source import NO_LATER_ORIGINS, Source
from glnxl.triangle.triangle import Triangle

_MONTH_DAYS, _YEAR_DAYS = 31, 366
_HEADING_OPTIONS = ("column", "accident_date", "payment_date")


def to_triangle(summary: Summary, reading: Reading, role: Role = "paid") -> Triangle:
    """Development is by calendar period, and a cell with no row is zero."""
    _refuse_other_options(reading)
    _refuse_other_choices(summary, reading, role)
    origin_months, months = group_months(reading.group or "year")
    valuation, warnings = _valuation(summary, months, reading)
    kept = summary.paid[0] <= valuation.toordinal()
    if not kept.any():
        first = date.fromordinal(summary.paid[0].min())
        raise InputError(f"The listing has no payment by {valuation}: the first is on {first}.")
    if (summary.paid[1, kept] > valuation.toordinal()).any():
        raise _too_coarse(f"cut it at {valuation}")
    ages = ages_at(valuation, months, summary.runs, summary.batches, reading)
    origin = _periods(summary.accident[:, kept], origin_months)
    first_month, step = int(origin.min()) * origin_months, origin_months // months
    origin -= origin.min()
    calendar = _periods(summary.paid[:, kept], months) - first_month // months
    starts = step * np.arange(origin.max() + 1)
    latest = (month_of_day(valuation) - first_month) // months
    check_periods(len(starts), latest + 1)
    periods = starts[:, None] + np.arange(latest + 1)
    increments = np.where(periods > latest, np.nan, 0.0)
    np.add.at(increments, (origin, calendar - starts[origin]), summary.amounts[kept])
    # A payment and its reversal leave a residue of rounding, which is no amount.
    increments[np.abs(increments) < 1e-13 * np.abs(summary.amounts).max()] = 0.0
    origins = tuple(
        period_name(first_month + start * months, origin_months) for start in starts.tolist()
    )
    notes = [
        *summary.notes,
        f"{len(origins)} {GRAIN_WORDS[origin_months]} origins, {label_text(origins[0])} to "
        f"{label_text(origins[-1])}, by {latest + 1} {GRAIN_WORDS[months]} development periods, as "
        f"at {valuation}. Development is by calendar period, and a cell with no row is zero."
        f"{ages.note}",
        _reconciliation(summary, kept, increments, valuation),
    ]
    warnings += [] if summary.runs else _gaps(summary, kept, valuation)
    warnings += _absent_origins(origins, origin, starts[-1] + step <= latest)
    decision, forms = _forms(summary, increments, periods + first_month // months, ages, warnings)
    age = latest + ages.elapsed + ages.lead / months  # of the first origin, in periods
    return Triangle(
        *forms,
        origins,
        tuple(float(months * (period + 1) + ages.lead) for period in range(latest + 1)),
        starts,
        latest,
        periods_per_year=12 // months,
        form=decision.form,
        source=Source(decision=decision, told=tuple(notes), assumed=(*summary.warnings, *warnings)),
        dates=Calendar(first_month + ages.lead),
        periods_per_origin=step,
        elapsed=ages.elapsed,
        earned=min((age - int(starts[-1])) / step, 1.0),
    )


def _forms(
    summary: Summary, increments: Floats, periods: Ints, ages: Ages, warnings: list[str]
) -> tuple[Decision, tuple[Floats, Floats]]:
    """The increments and the cumulative amounts. A period that no run closes is unknown."""
    cumulative = increments.cumsum(axis=1)
    if summary.made_with.get("amounts") != "cumulative":
        decision = Decision("incremental", "each row of a listing is one payment")
        return decision, (increments, cumulative)
    if summary.runs:
        unseen = ~np.isin(periods, ages.closed) & ~np.isnan(cumulative)
        cumulative[unseen] = np.nan
        if unseen.any():
            warnings.append(
                f"No run closes {len(np.unique(periods[unseen]))} of the calendar periods, so the "
                "amounts at their ends are unknown, and are left out of the fit."
            )
    decision = Decision("cumulative", "the option amounts says so")
    return decision, both_forms(cumulative, "cumulative")


def _refuse_other_options(reading: Reading) -> None:
    if reading.grain != "auto" and not reading.group and reading.grain != "year":
        raise InputError(f"A listing takes group={reading.grain}, and not grain={reading.grain}.")
    if reading.unit in ("ratio", "percent"):
        raise InputError("A listing holds payments, not loss ratios. Leave out the option unit.")


def _refuse_other_choices(summary: Summary, reading: Reading, role: Role) -> None:
    """A summary no longer has the rows and columns that these options choose among."""
    made = summary.made_with
    asked = {"rows": reading.rows, "subtract": reading.subtract}
    if role == "paid":  # the incurred shares these options, and may have had no use for them
        asked |= {name: getattr(reading, name) for name in _HEADING_OPTIONS if name in made}
        is_settled = reading.amounts != "cumulative" and "amounts" not in made
        asked["amounts"] = "" if reading.amounts == "auto" or is_settled else reading.amounts
    for name, value in asked.items():
        if value and plain_text(value) != plain_text(made.get(name, "")):
            then = f"with {name}={made[name]}" if name in made else f"without {name}={value}"
            raise InputError(
                f"This summary of a listing was made {then}, and cannot take that change. Put the "
                "option back, or make the summary again from the listing."
            )


def _valuation(summary: Summary, months: int, reading: Reading) -> tuple[date, list[str]]:
    """The last day that counts, and a warning if `partial` changes what a short period means."""
    is_batch = summary.end.toordinal() in summary.batches
    day = stated_valuation(reading) or (summary.end if summary.runs else None)
    day = day or evident_valuation(summary.end, months, reading, is_batch=is_batch)
    if months_through(day) % months == 0 or reading.partial not in ("omit", "whole"):
        return day, []
    if reading.partial == "whole":
        return day, [f"The part period to {day} is taken as a whole one."]
    return last_day(month_of_day(day) // months * months - 1), [
        f"The part period to {day} is left out, so the reserve is as at the valuation before it "
        "and includes what has been paid since."
    ]


def _periods(spans: Ints, months: int) -> Ints:
    first, last = months_of(spans) // months
    if (first != last).any():
        raise _too_coarse(f"make {GRAIN_WORDS[months]} periods")
    return np.array(first, dtype=np.intp)


def _too_coarse(aim: str) -> InputError:
    return InputError(
        f"The listing's dates are not fine enough to {aim}. Change the option, or use a listing "
        "with a date for each payment. If this is its summary, make that again with these options."
    )


def _reconciliation(summary: Summary, kept: Mask, increments: Floats, valuation: date) -> str:
    inside, later = float(np.nansum(increments)), float(summary.amounts[~kept].sum())
    rounding = 0.005 + 1e-9 * np.abs(summary.amounts).sum()
    chosen = " chosen" if "rows" in summary.made_with else ""
    verb = "end at" if summary.made_with.get("amounts") == "cumulative" else "add up to"
    listed = f"The listing's {summary.listed_rows:,}{chosen} rows {verb} {summary.listed_sum:,.2f}"
    if (
        abs(summary.listed_sum - inside - later) > rounding
        or summary.rows.sum() != summary.listed_rows
    ):
        raise InputError(
            f"{listed}, but its summary has {summary.rows.sum():,} rows and {inside + later:,.2f}. "
            "Select all of the summary, or make it again from the listing."
        )
    if kept.all():
        return f"{listed}, and the triangle {verb.split()[-1]} {inside:,.2f}: nothing is left out."
    return (
        f"{listed}: {inside:,.2f} in the triangle, and {later:,.2f} paid after {valuation}, in "
        f"{summary.rows[~kept].sum():,} of the rows."
    )


def _gaps(summary: Summary, kept: Mask, valuation: date) -> Iterator[str]:
    """A listing that starts late or ends early would fill whole diagonals with zeros."""
    if (valuation - summary.end).days > _MONTH_DAYS:
        yield (
            f"The last payment is on {summary.end}, so nothing counts as paid from then to "
            f"{valuation}. If the listing ends earlier than that, correct valuation."
        )
    accident, paid = summary.accident[0, kept], summary.paid[0, kept]
    usual_delay = np.average(paid - accident, weights=summary.rows[kept])
    if paid.min() - summary.accident[1, kept].min() > max(_YEAR_DAYS, 2 * usual_delay):
        yield (
            f"Accidents go back to {date.fromordinal(accident.min())}, but the first payment is on "
            f"{date.fromordinal(paid.min())}. If earlier payments are not listed, the reserve is "
            "wrong: list them, or keep only the accidents from that date on."
        )


def _absent_origins(origins: tuple[Label, ...], listed: Ints, ends_early: bool) -> Iterator[str]:
    absent = np.flatnonzero(np.bincount(listed) == 0).tolist()
    if absent:
        more = f" and {len(absent) - 6} more" if len(absent) > 6 else ""
        names = ", ".join(label_text(origins[at]) for at in absent[:6])
        yield f"No payment is listed for {names}{more}. Check the earliest accident dates."
    if ends_early:
        yield (
            f"No payment is listed for an accident after {label_text(origins[-1])}, so later "
            f"origins have {NO_LATER_ORIGINS}"
        )
