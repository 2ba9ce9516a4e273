"""Carrying the last close's assumptions and selections over to a later triangle.

Whatever was tied to the old date or the old shape is left behind or matched by label, and each
such step is told in a caution.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from glnxl.analysis import Analysis, analyse
from glnxl.analysis.options import given_options, options_text, parse_options
from glnxl.analysis.origin_labels import find_origins
from glnxl.errors import GlnError
from glnxl.triangle import Cell, Grid, Label, Triangle, is_blank, label_text
from glnxl.workbook.close import BY_ORIGIN_HEADINGS, CloseInputs, Prior, by_origin_table

_OF_ONE_DATE = ("valuation", "exposure")
_OF_THE_AGES = ("factors", "incurred_factors", "exclude")
_TAILS = ("tail", "incurred_tail")

Rows = dict[int, dict[str, Cell]]  # by today's origin, then by heading


def carried_options(prior: Prior, typed: str) -> str:
    """The options to read the new triangle with: the old ones that hold whatever its shape, with
    the typed ones laid over them."""
    return options_text(_without(prior.options, (*_OF_ONE_DATE, *_OF_THE_AGES)), typed)


def roll_forward(close: CloseInputs, prior: Prior) -> CloseInputs:
    """`close` holds only what is given today, and that takes the place of what is carried over."""
    if prior.options is None:
        return replace(close, prior=prior)
    today = replace(close, options=carried_options(prior, close.options)).analysis
    then = _as_it_was(prior, today.triangle)
    cautions = []
    if prior.incurred is not None and close.incurred is None:
        cautions.append("The last report had an incurred triangle, and this one was given none.")
    if then is None:
        prior = replace(prior, cells=None, incurred=None)
        cautions.append(
            "The last report no longer has its own triangle. Today's triangle less its latest "
            "diagonal stands in for it, so corrections to earlier amounts do not show as Restated."
        )
    old = then.triangle if then else today.triangle.earlier(1)
    if prior.by_origin is None:  # GLN_CHANGE would take today's selections for those of then
        blanks = [None] * len(BY_ORIGIN_HEADINGS[1:])
        table = [BY_ORIGIN_HEADINGS, *([origin, *blanks] for origin in old.origins)]
        prior = replace(prior, by_origin=table)
    same_origins = _has_same_origins(old, today.triangle)
    same_ages = same_origins and _has_same_ages(old, today.triangle)
    dropped = (*_OF_ONE_DATE, *(() if same_ages else _OF_THE_AGES))
    kept = _without(prior.options, dropped)
    method = parse_options(prior.options).selection.default_method
    if parse_options(kept).selection.default_method != method:  # the dropped factors had set it
        kept = options_text(kept, f"method={method}")
    options = options_text(kept, close.options)
    named = {name for name, cells in given_options(prior.options).items() if cells}
    named -= set(given_options(close.options))
    cautions += _about_options(named, old, today.triangle, same_ages=same_ages)

    rows = _old_rows(prior, then, today.triangle) if same_origins else {}
    if not same_origins:
        cautions.append(
            "The origins have no labels and do not line up with the last report's, so nothing "
            "was carried over by origin, and the Change sheet may pair the wrong rows. Label them."
        )
    cautions += _drop_stale_ultimates(rows, old, today.triangle)
    cautions += _earn_premium(rows, old, today, prior.options, options)
    cautions += _about_origins(rows, today)
    scenarios = close.inputs.scenarios or [
        each for each in prior.inputs.scenarios if given_options(each).keys().isdisjoint(dropped)
    ]
    origins = today.triangle.origins
    return replace(
        close,
        options=options,
        by_origin=_merged(rows, today),
        inputs=replace(close.inputs, scenarios=scenarios),
        prior=prior,
        comments={label_text(origins[i]): row.get("Comment") for i, row in rows.items()},
        cautions=cautions,
    )


def _without(options: str | None, names: Sequence[str]) -> str:
    return options_text(options, "; ".join(f"{name}=" for name in names))


def _as_it_was(prior: Prior, today: Triangle) -> Analysis | None:
    """None if the old range is gone, or has had the new diagonal typed into it."""
    if prior.cells is None:
        return None
    try:
        then = analyse(prior.cells, prior.options, prior.by_origin, prior.incurred)
    except GlnError:
        return None
    is_cut_from_today = _date(then.triangle) == _date(today) and then.triangle.shape != today.shape
    return None if is_cut_from_today else then


def _date(triangle: Triangle) -> tuple[Label, float]:
    return triangle.calendar_label(triangle.valuation), triangle.elapsed


def _has_same_origins(old: Triangle, new: Triangle) -> bool:
    """Origins that are only numbered from 1 shift when the oldest is dropped, and then their first
    amounts are found a row higher."""
    if new.origins[0] != 1:
        return True
    before, now = old.increments[:, 0], new.increments[:, 0]
    count = min(len(before) - 1, len(now))
    in_place, shifted = (np.sum(before[k : k + count] == now[:count]) for k in (0, 1))
    return bool(in_place >= shifted)


def _has_same_ages(old: Triangle, new: Triangle) -> bool:
    shared = len(old.developments)
    is_same_grain = old.periods_per_year == new.periods_per_year
    return is_same_grain and old.developments == new.developments[:shared]


def _about_options(
    named: set[str], old: Triangle, new: Triangle, *, same_ages: bool
) -> Iterator[str]:
    if "valuation" in named:
        period = label_text(new.calendar_label(new.valuation))
        date = f"the end of {period}" if new.elapsed == 1 else f"{new.elapsed:.0%} of {period}"
        yield (
            f"The last report's valuation date was not carried over, so this close is as at "
            f"{date}, with all of the data. If its date is another, the reserve is wrong: set "
            "valuation."
        )
    for name in (name for name in _OF_THE_AGES if name in named):
        if not same_ages:
            yield f"The option {name} was not carried over, because the periods have changed."
        elif name != "exclude":
            yield f"The selected {name} are the last report's. Review them on Link ratios."
    for name in (name for name in _TAILS if name in named):
        if old.developments[-1] != new.developments[-1]:
            yield (
                f"The {name} is the last report's, but it now runs from development "
                f"{label_text(new.developments[-1])} and not {label_text(old.developments[-1])}. "
                "Review it, so that no development counts twice."
            )


def _old_rows(prior: Prior, then: Analysis | None, new: Triangle) -> Rows:
    header, *body = prior.by_origin or ()
    named = [dict(zip(map(str, header), row, strict=True)) for row in body]
    for row, comment in zip(named, prior.comments, strict=False):
        row["Comment"] = comment
    if then and then.by_origin.exposure is not None:  # the option gave it by position
        for row, exposure in zip(named, then.by_origin.exposure.tolist(), strict=True):
            row["Exposure"] = exposure
    places = find_origins(new, [origin for origin, *_ in body])
    return {place: row for place, row in zip(places, named, strict=True) if place is not None}


def _drop_stale_ultimates(rows: Rows, old: Triangle, new: Triangle) -> list[str]:
    """One that has been overtaken by payments, or was typed before its origin was over."""
    (newest,) = find_origins(new, old.origins[-1:])
    stale = [
        place
        for place, row in rows.items()
        if isinstance(ultimate := row.get("Ultimate"), float)
        and (ultimate < new.latest[place] or (place == newest and old.earned < 1))
    ]
    for place in stale:
        rows[place]["Ultimate"] = None
    if not stale:
        return []
    return [
        f"The typed ultimate of {_listed(new, stale)} was not carried over: more has been paid "
        "since, or the origin was not yet over. The method decides until you type another."
    ]


def _earn_premium(
    rows: Rows, old: Triangle, today: Analysis, old_options: str | None, options: str
) -> list[str]:
    """A premium that was earned to the last close is earned on to this one, at the same rate."""
    new = today.triangle
    (place,) = find_origins(new, old.origins[-1:])
    if place not in rows or not isinstance(premium := rows[place].get("Premium"), float):
        return []
    was_earned, is_earned = (
        parse_options(each).selection.premium == "earned" for each in (old_options, options)
    )
    before = old.earned if was_earned else 1.0
    now = new.earned if is_earned and place == len(new.origins) - 1 else 1.0
    rows[place]["Premium"] = premium * now / before
    given = today.by_origin.premium
    if before == now or (given is not None and not np.isnan(given[place])):
        return []
    return [
        f"The premium of {_listed(new, [place])} was for {before:.0%} of its period in the last "
        f"report, and is scaled to {now:.0%} of it. Replace it with the true figure on Ultimates."
    ]


def _merged(rows: Rows, today: Analysis) -> Grid | None:
    header, *body = by_origin_table(today)
    carried = set(BY_ORIGIN_HEADINGS) - ({"Exposure"} if today.options.exposure else set())
    for place, row in rows.items():
        for column, heading in enumerate(BY_ORIGIN_HEADINGS):
            if heading in carried and body[place][column] is None:
                body[place][column] = row.get(heading)
    has_comments = any(not is_blank(row.get("Comment")) for row in rows.values())
    is_filled = any(not is_blank(cell) for row in body for cell in row[1:])
    return [header, *body] if is_filled or has_comments else None


def _about_origins(rows: Rows, today: Analysis) -> Iterator[str]:
    def having(*headings: str) -> list[int]:
        return [i for i, row in rows.items() if not all(is_blank(row.get(h)) for h in headings)]

    triangle = today.triangle
    if today.by_origin.ultimate is None and (typed := having("Ultimate")):
        yield (
            f"The typed ultimate of {_listed(triangle, typed)} is the last report's, and does not "
            "move with what has been paid since. Review it on Ultimates."
        )
    if today.by_origin.premium is None and having("Premium"):
        yield "The premium is the last report's. Bring it up to date on Ultimates."
    new = [place for place in range(len(triangle.origins)) if place not in rows]
    if new and today.by_origin.method is None and having("Method", "Basis", "Ultimate"):
        yield (
            f"Nothing is selected yet for the new origin {_listed(triangle, new)}, so it follows "
            "the options. Make a selection on Ultimates."
        )


def _listed(triangle: Triangle, places: Sequence[int]) -> str:
    return ", ".join(label_text(triangle.origins[place]) for place in places)
