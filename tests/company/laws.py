"""What must hold of any close. Each law takes a Case, and fails with the figures that break it."""

from dataclasses import replace

import numpy as np

from glnxl import udfs
from tests.company.books import latest, long_table
from tests.company.cases import DRAWS, TAIL_YEARS, answered
from tests.company.claims import LINES

LAWS = []
ROUNDING = 1e-6
CENT = 0.01
NUDGES = (-0.001, 0.001)
FIGURES = "reserve, se and quantile"
STEPS = ("Opening", "Restated", "Paid", "Experience", "Unwinding", "Assumptions", "New")

# A yearly triangle does not show the timing within a year, so a curve estimates it. The manual
# gives its errors as up to 3.1% of an older origin's reserve, and 5.5% of the total at 3 months.
PART_PERIOD_ERROR = {0: 0.0, 3: 0.055, 6: 0.03, 9: 0.03}
# No triangle by accident year shows how the year's first accidents are paid apart from its last.
EARNED_TIMING_ERROR = 0.05
# Two models' means are not the chain-ladder's. gln lifts zero and negative increments before it
# takes logs, and calibrated leans towards the patterns of other books.
MODEL_ERROR = {"gln": 0.01, "gln simulated": 0.01, "calibrated": 0.1}
# A simulated figure may be this many of its standard errors from its expectation.
CHANCE = 4


def law(check):
    LAWS.append(check)
    return check


def same(what, got, right, within=None):
    """Fails unless the figures agree `within` an amount, or else to rounding."""
    got, right = np.broadcast_arrays(np.asarray(got, float), np.asarray(right, float))
    within = CENT + (ROUNDING * np.abs(right).max() if within is None else within)
    wrong = ~(np.abs(got - right) <= within)
    shown = wrong if wrong.size > 3 else ...
    assert not wrong.any(), (
        f"{what}: {_text(got[shown])} should be {_text(right[shown])}, within {_text(within)}"
        + (f", in rows {np.flatnonzero(wrong)[:5].tolist()}" if wrong.size > 3 else "")
    )


def at_most(what, smaller, larger):
    same(what, np.maximum(smaller, larger), larger)


def _text(figures):
    return " ".join(f"{each:,.2f}" for each in np.ravel(figures)[:5])


def _error(case):
    """The share of a reserve by which the method may miss a book that has no noise."""
    book = case.book
    of_model = MODEL_ERROR.get(case.model, 0) if case.method in ("model", "mixed") else 0
    of_curve = PART_PERIOD_ERROR[book.months % book.step]
    # It is twice as hard to place a peak of incurred within the year.
    has_peak = case.line == "Motor" and case.basis != "paid"
    return ROUNDING + of_model + of_curve * (2 if has_peak else 1)


def _with_amounts(case, paid, incurred):
    return replace(case.close, triangle=case.book.block(paid), incurred=case.book.block(incurred))


def _with_ultimates(case, ultimates):
    return replace(
        case.close, by_origin=case.book.by_origin(case.columns | {"Ultimate": ultimates})
    )


def _adding(cumulative, origin, amount):
    """The triangle with an amount added to an origin's latest cell."""
    changed = cumulative.copy()
    changed[origin, np.isfinite(changed[origin]).sum() - 1] += amount
    return changed


def _last_close(case):
    """Three months ago; or where today's latest diagonal began, if that is cut off."""
    book = case.book
    return case.but(
        months_ago=(book.months - 1) % book.step + 1 if case.prior == "cut from today" else 3
    )


def _as_expected(case, **features):
    """The book with no noise and no inflation. Its listing is long, so its triangles are given."""
    discount, prior = (
        case.discount.replace("inflation", "flat"),
        case.prior.replace("same listing", "given"),
    )
    return case.but(noise=False, discount=discount, prior=prior, **features)


def _change(case, show="steps"):
    then = _last_close(case)
    if case.prior == "cut from today":
        return case.close(udfs.GLN_CHANGE, show=show)
    if case.prior == "same listing":
        options = case.listed.setting(valuation=then.book.valuation).text
        return case.listed(udfs.GLN_CHANGE, prior_options=options, show=show)
    return _between(then.close, case.close, show)


def _between(then, now, show="steps"):
    return now(
        udfs.GLN_CHANGE,
        then.triangle,
        prior_options=then.text,
        prior_by_origin=then.by_origin,
        prior_incurred=then.incurred,
        show=show,
    )


# Parts add up


@law
def the_parts_add_up_to_the_reserve(case):
    close = case.close
    reserve = close(udfs.GLN_RESERVE)
    rounding = ROUNDING * abs(reserve)
    for by in ("origin", "calendar", "development"):
        table = close(udfs.GLN_FORECAST, by)
        parts = table["Reserve"]
        same(f"Sum and total by {by}", [parts[:-1].sum(), parts[-1]], reserve)
        same(f"Total se by {by}", table["SE"][-1], close(udfs.GLN_SE), rounding)
        of_parts = table["SE"][:-1].sum() + rounding
        at_most(f"Total se against the sum by {by}", table["SE"][-1], of_parts)
    table = close(udfs.GLN_FORECAST)
    same("Latest", table["Latest"][:-1], latest(case.book.cumulative()))
    newest = case.book.origins[-1]
    alone = [close(udfs.GLN_RESERVE, newest), close(udfs.GLN_SE, newest)]
    same("The newest origin alone", alone, [table["Reserve"][-2], table["SE"][-2]], rounding)


@law
def the_ultimates_and_the_square_hold_the_reserve(case):
    close, book = case.close, case.book
    table = close(udfs.GLN_ULTIMATES)
    undiscounted = case.but(discount="none").close(udfs.GLN_FORECAST)["Reserve"]
    same("Unpaid", table["Unpaid"], undiscounted)
    same("Paid and Unpaid", table["Paid"] + table["Unpaid"], table["Selected"])
    same("Case reserves and IBNR", table["Case reserves"] + table["IBNR"], table["Unpaid"])
    same("Case reserves", table["Case reserves"][:-1], latest(book.cumulative("case")))
    *_, last = close(udfs.GLN_SQUARE).values()
    same("The square's last column", last, close(udfs.GLN_FORECAST)["Ultimate"][:-1])


@law
def the_run_off_pays_the_reserve(case):
    table = case.close(udfs.GLN_RUNOFF)
    same("First opening reserve", table["Opening reserve"][0], case.close(udfs.GLN_RESERVE))
    same("Payments", table["Payments"].sum(), case.close.setting(discount=0)(udfs.GLN_RESERVE))
    same("Risk margin", table["Cost of capital"].sum(), case.close(udfs.GLN_RISKMARGIN))
    reserve, se, quantile = case.but(horizon="1").close.figures()
    same("First year's se", table["SE"][0], se)
    same("First year's capital", table["Capital"][0], max(quantile - reserve, 0))


@law
def the_draws_centre_on_the_reserve(case):
    if case.model in ("odp", "mack"):  # these give a formula, and no draws
        return
    case = case.but(noise=True)
    *origins, total = case.close(udfs.GLN_SIMULATE, DRAWS).values()
    same("Origins' draws against the total", np.sum(origins, axis=0), total)
    reserve, se, _ = case.close.figures()
    # The mean of gln's draws is not finite. No law has its median more than one se from its mean.
    same("Median draw", np.median(total), reserve, se)
    if case.model in ("bootstrap", "calibrated"):
        same("Mean draw", total.mean(), reserve, CHANCE * se / np.sqrt(DRAWS))
    if case.is_drawn:
        median = case.close(udfs.GLN_QUANTILE, 0.5)
        same("Share of draws below the median", 100 * (total < median).mean(), 50, 100 / DRAWS)


@law
def each_period_is_discounted_from_its_middle(case):
    if case.discount == "none":
        return
    book = case.book
    flows = case.but(discount="none").close(udfs.GLN_FORECAST, "calendar")["Reserve"][:-1]
    ends = (book.step * np.arange(1, len(flows) + 1) - book.months % book.step) / 12
    years = (ends + np.append(0, ends[:-1])) / 2
    spot_rates = np.select([years <= 1, years <= 2], [0.02, 0.03], 0.05)
    rates = spot_rates if case.discount == "curve" else 0.04
    values = flows * ((1.07 if case.discount == "inflation" else 1) / (1 + rates)) ** years
    same("Present value", case.close(udfs.GLN_RESERVE), values.sum())


# The truth, on the book that has no noise


@law
def the_reserve_is_the_truth(case):
    case = case.but(
        noise=False, discount="none", tail="none" if case.tail == "curve" else case.tail
    )
    book = case.book
    truth = book.ultimates(case.unearned == "include") * case.typed_tail - latest(book.cumulative())
    got = case.close(udfs.GLN_FORECAST)["Reserve"]
    same("By origin, then in total", got, [*truth, truth.sum()], _error(case) * np.abs(truth).sum())


@law
def the_cash_flow_is_the_truth(case):
    case = case.but(noise=False, discount="none", tail="none")
    book = case.book
    future = book.future(case.unearned == "include")
    got = case.close(udfs.GLN_FORECAST, "calendar")["Reserve"][:-1]
    within = _error(case) * np.abs(future).sum()
    if case.unearned == "exclude" and book.months % book.origin_months:
        within += EARNED_TIMING_ERROR * future[-1].sum()
    same("Paid by each period's end", got.cumsum(), future.sum(axis=0).cumsum()[: len(got)], within)


@law
def the_cash_flow_is_of_the_size_of_the_reserve(case):
    """Payments and recoveries that nearly cancel must not be blown up to make a selection."""
    close = case.but(noise=True, discount="none").close
    _, *square = close(udfs.GLN_SQUARE).values()
    known = np.isfinite(case.book.cumulative()).sum(axis=1)
    flows = [
        np.abs(np.diff(row[n - 1 :])).sum()
        for row, n in zip(np.transpose(square), known, strict=True)
    ]
    unpaid = close(udfs.GLN_ULTIMATES)["Unpaid"][:-1]
    at_most("Gross payments by origin", flows, np.abs(unpaid) + case.book.premium())


@law
def a_typed_tail_is_paid_evenly_over_its_years(case):
    if case.tail != "typed years":
        return
    case = case.but(noise=False, discount="none", method="chainladder", basis="paid")
    flows = case.close(udfs.GLN_FORECAST, "calendar")["Reserve"][:-1]
    at_once = case.but(tail="typed").close(udfs.GLN_FORECAST, "calendar")["Reserve"][:-1]
    same("The reserve", flows.sum(), at_once.sum())
    periods = 12 * TAIL_YEARS // case.book.step
    last = at_once[-1] / periods
    same("The newest origin's last periods", flows[-1], last)
    same("Periods added", len(flows) - len(at_once), periods - 1)


# What has happened is never scaled


@law
def a_payment_moves_the_reserve_only_through_the_factors(case):
    """The newest origin's latest cell is in no link that the origin has yet to pass."""
    case = case.but(discount="none", method="elr" if case.method == "elr" else "bf")
    book = case.book
    newest, amount = book.origins[-1], 0.02 * book.premium()[-1]
    paid, incurred = book.cumulative(), book.cumulative("incurred")
    before = case.close(udfs.GLN_RESERVE, newest)

    def move(paid):
        close = _with_amounts(case, paid, _adding(incurred, -1, amount))
        return close(udfs.GLN_RESERVE, newest) - before

    on_incurred = {"paid": 0, "both": 0.5, "incurred": 1}[case.basis]
    right = [-amount, 0] if case.method == "elr" else [0, on_incurred * amount]
    got = [move(_adding(paid, -1, amount)), move(paid)]
    same("Moves by a payment and by a case reserve", got, right, 0.01 * amount)


@law
def unearned_concerns_the_newest_origin_alone(case):
    tables = [case.but(unearned=each).close(udfs.GLN_FORECAST) for each in ("exclude", "include")]
    rows = slice(-2) if case.book.months % case.book.origin_months else slice(None)
    for name in ("Reserve", "SE"):
        same(name, tables[0][name][rows], tables[1][name][rows])


# The change since the last close


@law
def the_change_runs_from_the_last_close_to_this(case):
    table, then = _change(case), _last_close(case)
    reserve = case.close(udfs.GLN_RESERVE)
    same("The steps", sum(table[name] for name in STEPS), table["Closing"])
    same("Closing", table["Closing"][-1], reserve)
    same("Opening", table["Opening"][-1], then.close(udfs.GLN_RESERVE))
    before = latest(then.book.cumulative())
    since = latest(case.book.cumulative())[: len(before)] - before
    same("Paid", table["Paid"][-1], -since.sum())
    for name in ("Restated", "Assumptions", *["Unwinding"] * (case.discount == "none")):
        same(name, table[name], 0, ROUNDING * abs(reserve))


@law
def new_assumptions_and_corrections_are_not_experience(case):
    then = case.but(months_ago=3)
    unchanged = _between(then.close, case.close)
    assumed = _between(then.close, case.close.setting(tail=1.02, discount="6%"))
    for name in ("Opening", "Restated", "Paid", "Experience", "Unwinding"):
        same(f"{name} under a new tail and discount", assumed[name], unchanged[name])
    # The last close overstated the first amount of its second origin, and so all its later ones.
    paid = then.book.cumulative()
    paid[1] += 0.1 * then.book.premium()[1]
    corrected = _between(replace(then.close, triangle=then.book.block(paid)), case.close)
    for name in ("Paid", "Experience", "Unwinding", "Assumptions", "New"):
        same(f"{name} after a correction", corrected[name], unchanged[name])


@law
def a_book_that_runs_as_expected_has_no_experience(case):
    # The book has no tail. A typed one leaves its ultimates level, but falls due later as the
    # triangle grows, which is Experience under discounting.
    tail = case.tail if case.discount == "none" and case.tail != "curve" else "none"
    case = _as_expected(case, tail=tail)
    table, then = _change(case), _last_close(case)
    # Discounting from the middle of a period errs by up to a quarter of the period's interest.
    is_yearly = case.grain == "year" and case.prior != "cut from today"
    timing = 0.0 if case.discount == "none" else 0.005 if is_yearly else 0.001
    within = (_error(case) + _error(then) + timing) * table["Opening"][-1]
    same("Experience", table["Experience"], 0, within)


@law
def a_book_that_runs_as_expected_pays_what_was_expected(case):
    case = _as_expected(case, tail="none")
    table, error = _change(case, "payments"), _error(case) + _error(_last_close(case))
    same("Expected", table["Expected"], table["Actual"], error * table["Actual"][-1])
    table = case.close(udfs.GLN_BACKTEST)
    same("The back-test", table["Expected"], table["Actual"], error * table["Actual"][-1])


# Continuity


def _no_jump(what, below, above, is_redrawn=False):
    """A nudge of a thousandth, in a book of millions, moves no figure by 0.1% of itself."""
    below, above = below.figures(), above.figures()
    within = 0.001 * np.maximum(np.abs(below), abs(below[0]))  # or of the reserve, if larger
    if is_redrawn:  # the standard errors of a mean, an se and a far quantile, in units of the se
        within += CHANCE * below[1] * np.array([1, 1, 5]) * np.sqrt(2 / DRAWS)
        within[2] = max(within[2], (below[2] - below[0]) / 2)  # a heavy tail is less steady still
    same(f"{FIGURES} as {what}", above, below, within)


def _no_jump_in_paid(what, case, origin, to_zero):
    # Two published rules jump at zero, as the manual says. A curve is fitted only to factors above
    # 1, and odp takes its dispersion from Pearson's statistic once any increment is negative.
    case = case.but(
        tail=case.tail.replace("curve", "typed"), model=case.model.replace("odp", "mack")
    )
    paid, incurred = case.book.cumulative(), case.book.cumulative("incurred")
    closes = (_with_amounts(case, _adding(paid, origin, to_zero + x), incurred) for x in NUDGES)
    # The amounts decide which random number goes where: through the pace of the bootstrap's gamma
    # sampler, and through the choice of gln's reference origin.
    _no_jump(what, *closes, is_redrawn=case.model in ("bootstrap", "gln simulated"))


@law
def figures_are_continuous_in_the_last_increment(case):
    case = case.but(noise=True)
    *_, before, last = case.book.cumulative()[0]
    _no_jump_in_paid("the oldest origin's last increment passes zero", case, 0, before - last)


@law
def figures_are_continuous_in_the_newest_origin(case):
    case = case.but(noise=True)
    paid = latest(case.book.cumulative())[-1]
    _no_jump_in_paid("the newest origin's paid passes zero", case, -1, -paid)


@law
def figures_are_continuous_in_what_is_typed(case):
    paid = latest(case.book.cumulative())
    for origin in (len(paid) - 2, len(paid) - 1):
        is_typed = np.arange(len(paid)) == origin
        typed = (np.where(is_typed, paid + nudge, None).tolist() for nudge in NUDGES)
        _no_jump("a typed ultimate passes paid", *(_with_ultimates(case, each) for each in typed))
    for name, nil in (("tail", 1), ("discount", 0)):
        _no_jump(
            f"{name} leaves {nil}", *(case.close.setting(**{name: nil + x}) for x in (0, 1e-9))
        )


# The range


@law
def quantiles_ranks_and_tvar_agree(case):
    close = case.but(noise=True).close
    quantiles = [close(udfs.GLN_QUANTILE, p) for p in (0.05, 0.75, 0.95)]
    at_most("Quantiles in order", quantiles[:-1], quantiles[1:])
    ranks = [100 * close(udfs.GLN_PERCENTRANK, each) for each in quantiles]
    same("Percent ranks", ranks, [5, 75, 95], 100 / DRAWS if case.is_drawn else 0)
    at_most("The quantile against tvar", quantiles[-1], close(udfs.GLN_TVAR, 0.95))
    # Cantelli's inequality: no law has its 95% quantile more than √19 se above its mean.
    reserve, se, _ = close.figures()
    if case.model != "gln simulated":  # whose se is the formula's, and not that of its draws
        at_most("The 95% quantile against the se", quantiles[-1], reserve + np.sqrt(19) * se)
    if case.model == "bootstrap" and "extreme draws" in str(close(udfs.GLN_CHECK)):
        return  # a few resamples with totals near zero carry its mean off, and it says so
    at_most("The reserve inside its 90% range", [quantiles[0], reserve], [reserve, quantiles[-1]])


@law
def one_year_is_no_less_sure_than_the_ultimate(case):
    year, ultimate = (
        case.but(noise=True, horizon=each).close(udfs.GLN_FORECAST) for each in ("1", "ultimate")
    )
    same("Reserve", year["Reserve"], ultimate["Reserve"])
    sampling = CHANCE / np.sqrt(DRAWS) if case.is_drawn else 0
    # An old origin's draws are nearly all nil, so their se is too unsteady to compare.
    rows = slice(-3, None) if case.is_drawn else slice(None)
    at_most("One-year se", year["SE"][rows], ultimate["SE"][rows] * (1 + sampling))


@law
def widening_adds_the_gap_to_the_model(case):
    # The selected factors also shape the model's mean, through a curve, through Mack's averages
    # and through the timing of the newest origin's past accidents. Those are kept out of the gap.
    is_part_earned = case.unearned == "exclude" and case.book.months % case.book.origin_months
    case = case.but(
        noise=True,
        links="all",
        tail="none" if case.tail == "curve" else case.tail,
        discount="none" if is_part_earned else case.discount,
    )
    scaled, widened, model = (
        each.close(udfs.GLN_FORECAST)
        for each in (
            case.but(spread="scaled"),
            case.but(spread="widened"),
            case.but(spread="scaled", method="model", basis="paid"),
        )
    )
    same("Reserve", widened["Reserve"], scaled["Reserve"])
    right = np.hypot(scaled["SE"], scaled["Reserve"] - model["Reserve"])
    sampling = CHANCE / np.sqrt(2 * DRAWS) if case.is_drawn else ROUNDING
    same("Widened se", widened["SE"], right, sampling * right)


# The same close, said in another way


@law
def the_model_does_not_move_a_selected_reserve(case):
    if case.method not in ("model", "mixed"):
        model = "gln" if case.model == "mack" else "mack"
        closes = case.close, case.close.setting(model=model, distribution="")
        flows = (close(udfs.GLN_FORECAST, "calendar")["Reserve"] for close in closes)
        same(f"Cash flow against {model}'s", *flows)


@law
def typing_the_selected_ultimates_changes_nothing(case):
    if case.method in ("model", "mixed"):
        case = case.but(method="chainladder")  # a typed ultimate is paid along its pattern
    typed = _with_ultimates(case, case.close(udfs.GLN_ULTIMATES)["Selected"][:-1].tolist())
    # Where past accidents have recoveries to come, a typed ultimate times them a little otherwise.
    figures = case.close.figures()
    same(FIGURES, typed.figures(), figures, 1e-3 * figures + 1 if case.line == "Motor" else None)


@law
def earned_premium_gives_what_the_whole_premium_gives(case):
    same(FIGURES, *(case.but(premium=each).close.figures() for each in ("earned", "whole")))


@law
def the_unit_of_money_does_not_matter(case):
    case = case.but(noise=True)
    book, columns = case.book, case.columns
    for name in {"Premium", "Ultimate"} & {*columns}:
        columns[name] = [amount and 1000 * amount for amount in columns[name]]
    close = _with_amounts(case, 1000 * book.cumulative(), 1000 * book.cumulative("incurred"))
    figures = replace(close, by_origin=book.by_origin(columns)).figures()
    same(FIGURES, figures / 1000, case.close.figures())


@law
def a_listing_gives_what_its_triangles_give(case):
    case = case.but(noise=True)
    same(FIGURES, case.listed.figures(), case.close.figures())


@law
def a_class_in_a_portfolio_is_that_class_alone(case):
    names = [*LINES]
    other = case.but(line=names[names.index(case.line) - 1])
    classes = {each.line: each for each in (case, other)}
    table = answered(
        udfs.GLN_PORTFOLIO,
        long_table({each.book: each.columns for each in classes.values()}),
        0.25,
        options=case.close.text,
        class_options=[[other.line, other.close.text]],
    )
    rows = np.transpose([table[name] for name in ("Reserve", "SE", "99.5%")])
    for name, each in classes.items():
        same(f"{name}'s {FIGURES}", rows[table["Class"].index(name)], each.close.figures())
    first, second = rows[:2, 1]
    total = [rows[:2, 0].sum(), np.sqrt(first**2 + second**2 + 2 * 0.25 * first * second)]
    same("The total's reserve and se", rows[-1, :2], total)


@law
def no_other_table_is_refused(case):
    close = case.but(noise=True).close
    check = close(udfs.GLN_CHECK)
    kinds, remarks = list(check.values())[:2]
    assert "Error" not in kinds, f"GLN_CHECK: {remarks[0]}"
    for function in (udfs.GLN_LINKS, udfs.GLN_FACTORS, udfs.GLN_TAILS, udfs.GLN_BACKTEST):
        close(function)
    same(
        "Nothing left out",
        close(udfs.GLN_RECURSIVE, 1)["Reserve"][len(case.book.origins)],
        close(udfs.GLN_RESERVE),
    )
