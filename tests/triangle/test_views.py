"""Another view of a class is left out of the total, and one that only may be gets a warning."""

import numpy as np
import pytest

from glnxl.triangle import Reading
from glnxl.triangle.search import Class, relate
from tests.triangle.books import AGES, block, past, square

PAID, HOME = past(square(1, 2e5)).cumsum(axis=1), past(square(2, 9e4)).cumsum(axis=1)
SMALL, COUNTS = past(square(3, 2e4)).cumsum(axis=1), past(square(4, 200)).cumsum(axis=1)
INCURRED = (0.3 * PAID + 0.7 * square(1, 2e5).sum(axis=1, keepdims=True)).round()
ADJUSTED = PAID - 8000 * np.outer(AGES == 5, AGES > 0)


def related(*classes):
    """Twice, as a command does: for each file and then for them all."""
    return relate(relate(classes, Reading()), Reading())


def on_one_sheet(*titled):
    keys = [{"Sheet": "Book", "Range": f"A{at}", "Title": t} for at, (t, _) in enumerate(titled)]
    pairs = zip(keys, titled, strict=True)
    return related(*(Class(own, block(cells, t), title=t) for own, (t, cells) in pairs))


def on_sheets(*named):
    return related(*(Class({"Sheet": name}, block(cells)) for name, cells in named))


def verdicts(classes):
    return ["out" if each.not_added else "warned" if each.warnings else "" for each in classes]


@pytest.mark.parametrize("layout", [on_one_sheet, on_sheets])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("name", "amounts", "expected"),
    [
        ("Motor paid net", PAID - SMALL, "out"),
        ("Motor net of reinsurance", PAID - SMALL, "out"),
        ("Motor ceded", SMALL, "out"),
        ("Motor paid capped at 100k", PAID - SMALL, "out"),
        ("Motor excl. large losses", PAID - SMALL, "out"),
        ("Motor RI recoveries", SMALL, "out"),
        ("Motor salvage and subrogation", SMALL, "out"),
        ("Motor IBNR", SMALL, "out"),
        ("Motor paid incl ALAE", PAID + SMALL, "out"),
        ("Motor claim nos", COUNTS, "out"),
        ("Motor closed claims", COUNTS, "out"),
        ("Motor paid EUR", (1.17 * PAID).round(), "out"),
        ("Motor (2)", ADJUSTED, "out"),
        ("Motor closed", SMALL, "warned"),
        ("Motor recoveries", -SMALL, "warned"),
        ("Motor recoveries", -past(square(3)), "warned"),
        ("Motor net", PAID + HOME, "warned"),
        ("Motor EUR", HOME, "warned"),
        ("Motor reinsurance", SMALL, "warned"),
        ("Motor large", SMALL, "warned"),
        ("Motor BI", SMALL, ""),
        ("Motor BI net", SMALL, ""),
        ("Net of reinsurance: Fire", SMALL, ""),
        ("Fire", 0.5 * PAID, ""),
    ],
)
def test_a_class_beside_motor(layout, order, name, amounts, expected):
    motor, other = layout(*[("Motor paid", PAID), (name, amounts)][::order])[::order]
    assert verdicts([motor, other]) == ["", expected]
    assert not expected or motor.name in " ".join([other.not_added, *other.warnings])


@pytest.mark.parametrize(
    ("first", "second", "amounts", "expected"),
    [
        ("Gross", "Net", SMALL, "out"),
        ("Table 1: Gross of reinsurance", "Table 2: Net of reinsurance", SMALL, "out"),
        ("Motor gross, final", "Motor net, draft", SMALL, "warned"),
        ("Motor paid", "Motor claims", SMALL, "warned"),
        ("North", "South", 0.4 * PAID, "warned"),
        ("North", "South", ADJUSTED, "warned"),
        ("Motor PD", "Motor BI", SMALL, ""),
        ("Motor attritional", "Motor large", SMALL, ""),
        ("Motor excluding large", "Motor large", SMALL, ""),
        ("Motor net", "Motor ceded", SMALL, ""),
    ],
)
def test_two_titles_on_a_sheet(first, second, amounts, expected):
    assert verdicts(on_one_sheet((first, PAID), (second, amounts))) == ["", expected]


def test_the_parts_of_a_total_are_added_and_another_view_of_it_is_not():
    parts = ("Motor excluding large", PAID), ("Motor large", HOME)
    classes = on_sheets(("Motor", PAID + HOME), *parts, ("Motor IBNR", SMALL))
    assert verdicts(classes) == ["out", "", "", "out"]


def test_net_incurred_claims_go_with_net_paid_claims():
    net = (0.8 * INCURRED).round()
    paid = ("Gross paid", PAID), ("Net paid", PAID - SMALL)
    gross, *others = on_one_sheet(*paid, ("Net incurred", net), ("Gross incurred", INCURRED))
    assert gross.incurred == block(INCURRED, "Gross incurred")
    assert verdicts(others) == ["out"] * 3


def test_inc_is_incurred_only_if_it_runs_above_paid():
    paid, incurred = on_sheets(("MOT_PD", PAID), ("MOT_INC", INCURRED))
    assert paid.incurred == block(INCURRED) and incurred.not_added
    paid, increments = on_sheets(("MOT_PD", PAID), ("MOT_INC", past(square(1, 2e5))))
    assert paid.incurred is None and increments.not_added


@pytest.mark.parametrize(
    ("heading", "codes", "amounts", "expected"),
    [
        ("Paid/Incurred", "PI", INCURRED, "out"),
        ("Gross or net", "GN", PAID - SMALL, "out"),
        ("Scenario", ["Base", "Stress"], PAID + SMALL, "warned"),
        ("Region", "PI", INCURRED, ""),
        ("Status", ["Open", "Closed"], SMALL, ""),
    ],
)
def test_the_heading_of_a_key_says_what_its_codes_are(heading, codes, amounts, expected):
    pairs = zip(codes, (PAID, amounts), strict=True)
    classes = related(*(Class({"Line": "Motor", heading: c}, block(a)) for c, a in pairs))
    assert verdicts(classes) == ["", expected]


@pytest.mark.parametrize("order", [1, -1])
def test_a_pivot_gives_way_to_its_long_table(order):
    keyed = Class({"Sheet": "Data", "Line": "Motor"}, block(PAID))
    pivot = Class({"Sheet": "Pivot"}, block(PAID, "Sum of Paid"), title="Sum of Paid")
    assert verdicts(related(*[keyed, pivot][::order])[::order]) == ["", "out"]
