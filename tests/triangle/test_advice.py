"""Following a message's advice gives the right result, or another question."""

import ast
import re
from dataclasses import fields, replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

import glnxl.triangle.reading
from glnxl.errors import InputError
from glnxl.triangle import Reading, read_triangle
from glnxl.udfs import GLN_CHECK, GLN_RESERVE
from glnxl.workbook.files import load_cells
from tests.triangle.sheets import (
    AGES,
    CUMULATIVE,
    INCREMENTS,
    YEARS,
    body,
    by_calendar,
    framed,
    long,
    put,
    turned,
)
from tests.triangle.test_measures import INCURRED, PAID_AND_INCURRED, RATIOS, with_premium
from tests.triangle.test_valuation import FISCAL, SQUARE, short_layouts
from tests.triangles import DATA

OPTIONS = "|".join(each.name for each in fields(Reading))
ADVICE = re.compile(rf"\b({OPTIONS})=(\d+ months|[\w-]+)")


def chain_ladder(cumulative):
    """Each origin carried on from its last amount by the volume-weighted factors."""
    square = cumulative.copy()
    latest = [row[~np.isnan(row)][-1] for row in square]
    for link in range(square.shape[1] - 1):
        known = ~np.isnan(cumulative[:, link + 1])
        factor = square[known, link + 1].sum() / square[known, link].sum()
        square[~known, link + 1] = factor * square[~known, link]
    return square[:, -1].sum() - sum(latest)


def stopped(*lasts):
    """The triangle with some origins cut short, as (origin, amounts left)."""
    cumulative = CUMULATIVE.copy()
    for origin, count in lasts:
        cumulative[origin, count:] = np.nan
    return cumulative


SHORT, EARLIER = short_layouts(9), stopped(*((at, 9 - at) for at in range(10)))[:9, :9]
STALE = stopped(*((at, 9 - at) for at in range(1, 9)))
QUIET = np.where(np.isin(np.arange(10), (6, 8)), 0 * INCREMENTS, INCREMENTS)
STILL = np.where(np.add(*np.indices((10, 10))) == 9, 0 * INCREMENTS, INCREMENTS).cumsum(axis=1)
POINTS = framed([[x and f"{x / 1e4:.3f}" for x in row] for row in body()])
COMMAS = framed([[x and f"{x / 1e4:.3f}".replace(".", ",") for x in row] for row in body()])
IN_THOUSANDS = np.vectorize(lambda x: float(f"{x / 1e4:.3f}"))(CUMULATIVE)
HALVES = [["AY", "Age", "Paid"], *2 * [[year, age, paid / 2] for year, age, paid in long()]]
SMALL = np.array(
    [[10, 50, 130, 190], [12, 70, 150, np.nan], [9, 55, *[np.nan] * 2], [14, *[np.nan] * 3]]
)
YTD = framed(by_calendar(), top=[*YEARS[:9], "2024 YTD"])

# The range, the options so far, and the cumulative amounts that each piece of advice should give.
CASES = {
    "a short period": (SHORT["dates"], {}, {"partial=use": CUMULATIVE, "partial=omit": EARLIER}),
    "short ages": (
        SHORT["ages in a long table"],
        {},
        {"partial=use": CUMULATIVE, "partial=omit": EARLIER},
    ),
    "a short last age": (
        SHORT["a last age"],
        {},
        {"partial=use": CUMULATIVE, "partial=omit": EARLIER},
    ),
    "a title": (SHORT["a title"], {}, {"partial=use": CUMULATIVE, "partial=whole": CUMULATIVE}),
    "year to date": (YTD, {}, {"valuation=2024-09-30": CUMULATIVE, "partial=omit": EARLIER}),
    "nothing shown": (
        framed(),
        {"partial": "use"},
        {"partial=use": None, "valuation=2024-09-30": CUMULATIVE},
    ),
    "within a whole period": (
        framed(by_calendar(), top=[date(int(year), 12, 31) for year in YEARS]),
        {"valuation": "2024-09-30"},
        {"valuation=2023-12-31": EARLIER, "valuation=2024-12-31": CUMULATIVE},
    ),
    "financial years": (
        framed(left=FISCAL),
        {"valuation": "2024-06-30"},
        {"valuation=FY2024": CUMULATIVE, "valuation=9 months": CUMULATIVE},
    ),
    "most origins a period behind": (framed(body(STALE)), {}, {"blanks=future": STALE}),
    "the same, taken for zeros": (
        framed(body(STALE)),
        {"blanks": "zero"},
        {"blanks=zero": None, "blanks=future": STALE},
    ),
    "one origin behind": (
        framed(body(stopped((4, 5)))),
        {},
        {
            "blanks=future": stopped((4, 5)),
            "blanks=zero": put(CUMULATIVE, (4, 5, CUMULATIVE[4, 4])),
        },
    ),
    "a hole": (put(framed(body(QUIET)), (2, 7, None)), {}, {"blanks=zero": QUIET.cumsum(axis=1)}),
    "absent rows": (
        [["AY", "Age", "Paid"], *(row for row in long(amounts=QUIET) if row[2])],
        {},
        {"blanks=zero": QUIET.cumsum(axis=1)},
    ),
    "a stray amount": (put(framed(), (8, 7, 5.0)), {}, {"future=ignored": CUMULATIVE}),
    "labels out of order": (
        framed(left=[*YEARS[:2], *YEARS[6:], *YEARS[2:6]]),
        {},
        {"blanks=future": CUMULATIVE, "blanks=zero": None},
    ),
    "a completed square": (
        framed(body(SQUARE)),
        {"amounts": "cumulative"},
        {"future=ignored": CUMULATIVE, "future=observed": SQUARE},
    ),
    "a still diagonal": (
        framed(body(STILL[:9]), YEARS[:9]),
        {},
        {"future=ignored": EARLIER, "future=observed": STILL[:9]},
    ),
    "a small triangle": (
        body(SMALL),
        {},
        {"amounts=cumulative": SMALL, "amounts=incremental": SMALL.cumsum(axis=1)},
    ),
    "on its side": (turned(body()), {}, {"origins=down": None}),
    "either way up": (
        body(INCURRED),
        {"amounts": "cumulative"},
        {"origins=down": INCURRED, "origins=across": None},
    ),
    "decimal points": (
        POINTS,
        {},
        {"decimal=point": IN_THOUSANDS, "decimal=comma": 1e3 * IN_THOUSANDS},
    ),
    "decimal commas": (COMMAS, {}, {"decimal=comma": IN_THOUSANDS}),
    "repeated rows": (HALVES, {}, {"repeats=sum": CUMULATIVE}),
    "two columns": (PAID_AND_INCURRED["long"], {}, {"column=Paid": CUMULATIVE}),
    "two triangles": (PAID_AND_INCURRED["side by side"], {}, {"column=Paid": CUMULATIVE}),
    "ratios": (with_premium(RATIOS), {}, {"unit=ratio": CUMULATIVE, "unit=amount": RATIOS}),
    "percentages": (
        with_premium(100 * RATIOS),
        {},
        {"unit=percent": CUMULATIVE, "unit=amount": 100 * RATIOS},
    ),
}


def told(grid, reading):
    try:
        return " ".join(read_triangle(grid, reading).source.warnings())
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("name", CASES)
def test_each_option_that_a_message_names_gives_what_it_promises(name):
    """None stands for an option that is only quoted, or is for a range of another meaning."""
    grid, options, outcomes = CASES[name]
    reading = Reading(**options)
    advice = ADVICE.findall(told(grid, reading))
    assert {f"{option}={value}" for option, value in advice} == set(outcomes)
    for option, value in advice:
        if (expected := outcomes[f"{option}={value}"]) is not None:
            followed = read_triangle(grid, replace(reading, **{option: value}))
            np.testing.assert_allclose(followed.cumulative, expected)


def test_every_piece_of_advice_in_the_reader_has_a_case():
    sources = (
        Path(glnxl.triangle.reading.__file__).parent / step
        for step in ("grid", "labels", "layout", "long_table", "amounts")
    )
    texts = [
        node.value
        for folder in sources
        for path in folder.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    named = {match[0] for match in ADVICE.finditer(" | ".join(texts))}
    assert len(named) > 12
    assert named <= {advice for *_, outcomes in CASES.values() for advice in outcomes}


def test_ages_that_widen_are_not_taken_for_quiet_periods():
    widening = framed(top=[3.0, 6.0, 9.0, 12.0, 15.0, 18.0, 21.0, 24.0, 36.0, 48.0])
    assert "blanks=zero" not in told(widening, Reading())
    assert "jump" in told(widening, Reading())


@pytest.mark.parametrize("cumulative", [STALE, stopped((4, 5)), stopped((2, 4), (6, 1), (0, 9))])
def test_under_blanks_future_each_origin_runs_on_from_its_own_age(cumulative):
    cumulative = cumulative[:, ~np.isnan(cumulative).all(axis=0)]
    width, expected = cumulative.shape[1], chain_ladder(cumulative)
    for amounts in (cumulative, np.diff(cumulative, prepend=0)):
        grid = framed(body(amounts), top=AGES[:width])
        for model, tolerance in (
            ("mack", 1e-9),
            ("odp", 1e-9),
            ("bootstrap", 0.04),
            ("gln", 0.08),
            ("calibrated", 0.12),
        ):
            reserve = GLN_RESERVE(grid, None, f"model={model}; blanks=future")
            assert reserve == pytest.approx(expected, rel=tolerance), model


# Made-up files of kinds seen in public workbooks. The reserves are from a plain numpy chain-ladder.
@pytest.mark.parametrize(
    ("name", "options", "expected", "remark"),
    [
        ("case_balances.csv", "", None, "Those are balances"),
        ("side_by_side.xlsx", "", None, "side by side: 'Paid', 'Incurred'"),
        ("loss_ratios.xlsx", "", 5004.781443806074, "multiplied by premium"),
        ("percent_text.csv", "", 0.864687641519797, "not money"),
        ("month_span_labels.csv", "", 10387.39010895064, "May-Jul 2021 to Feb-Apr 2023"),
        ("same_age.csv", "", None, "set blanks=future"),
        ("same_age.csv", "blanks=future", 18383.126278030755, "run on from their last"),
        ("absent_rows.csv", "", None, "set blanks=zero"),
        ("absent_rows.csv", "blanks=zero", 11496.108937166502, "no movement"),
        ("short_first_origin.csv", "", 9749.989515574558, "2015 to 2022"),
        ("part_diagonal_ages.csv", "", None, "3 of the 12 months of the period 2023"),
        ("part_diagonal_ages.csv", "partial=omit", 79173.09605791527, "It is left out"),
    ],
)
def test_the_kinds_of_range_seen_in_the_field(name, options, expected, remark):
    cells = load_cells(DATA / "field" / name, range="A1:O10" if "side" in name else None).cells
    reserve = GLN_RESERVE(cells, None, f"model=mack; {options}")
    assert reserve == pytest.approx(expected) if expected else reserve.code == "#VALUE!"
    assert remark in " ".join(detail for _, detail in GLN_CHECK(cells, f"model=mack; {options}"))
