"""Exposure, `by_origin` and `incurred` find their origins by label, or by a clear order."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import glnxl
from glnxl import udfs
from glnxl.analysis import analyse
from glnxl.udfs import CellError
from tests import dense
from tests.triangles import TA, amounts, columns, labelled

Y = amounts(TA)
CELLS = labelled(Y)
YEARS = [2001.0 + i for i in range(10)]
SIZES = [700.0, 750, 800, 850, 900, 950, 1000, 1100, 1200, 1300]
WANTED = dense.forecast(Y, predictor="a", exposure=SIZES)[0]
TABLE = [["Year", "Exposure"], *map(list, zip(YEARS, SIZES, strict=True))]
LONG = [[YEARS[i], j + 1.0, Y[i, j]] for i, j in np.argwhere(~np.isnan(Y)).tolist()]
HEADER = ["Origin", "Development", "Paid"]
SHUFFLED = [HEADER, *(LONG[i] for i in np.random.default_rng(1).permutation(len(LONG)))]


def listed(sizes):
    return f"predictor=a; exposure={' '.join(f'{size:g}' for size in sizes)}"


def test_exposure_follows_a_long_table_that_is_newest_first():
    assert udfs.GLN_RESERVE([HEADER, *LONG[::-1]], None, listed(SIZES[::-1])) == approx(WANTED)


def test_shuffled_rows_need_labels():
    assert "by_origin" in udfs.GLN_RESERVE(SHUFFLED, None, listed(SIZES)).message
    assert "by_origin" in udfs.GLN_RESERVE(SHUFFLED, None, None, [[s] for s in SIZES]).message
    assert udfs.GLN_RESERVE(SHUFFLED, None, "predictor=a", TABLE) == approx(WANTED)


@pytest.mark.parametrize(("mark", "thousands"), [("comma", "."), ("point", ",")])
def test_exposure_with_thousands(mark, thousands):
    options = f"predictor=a; exposure={' '.join(f'{size:,.0f}' for size in SIZES)}"
    options = options.replace(",", thousands)
    assert "decimal=" in udfs.GLN_RESERVE(CELLS, None, options).message
    assert udfs.GLN_RESERVE(CELLS, None, f"{options}; decimal={mark}") == approx(WANTED)


def test_numbers_in_a_block_keep_their_value_as_text():
    block = [["predictor", "a"], ["decimal", "comma"], ["exposure", *(s / 800 for s in SIZES)]]
    assert udfs.GLN_RESERVE(CELLS, None, udfs.GLN_OPTIONS(block)) == approx(WANTED)


@pytest.mark.filterwarnings("ignore:The model's reserve")
def test_a_series_is_matched_by_its_index():
    sizes = pd.Series(SIZES, index=range(2001, 2011)).sample(frac=1, random_state=0)
    for named in ({"exposure": sizes}, {"by_origin": sizes.to_frame("Exposure")}):
        assert glnxl.fit(SHUFFLED, predictor="a", **named).reserve() == approx(WANTED)
    with pytest.raises(glnxl.InputError, match="2011"):
        glnxl.fit(CELLS, predictor="a", exposure=sizes.set_axis(sizes.index + 1))


@pytest.mark.parametrize(
    "table",
    [
        [["Origin", "Premium"], *TABLE[:0:-1]],
        [
            ["Motor", None],
            [None, None],
            ["AY", "Earned premium (£000)"],
            *TABLE[1:],
            ["Total", 1.0],
        ],
        [["", "Comment", "PREMIUM"], *([f"{y:.0f}", "premium", f"{s:,.2f}"] for y, s in TABLE[1:])],
        TABLE[1:],
        [[size] for size in SIZES],
        [["Premium"], *([size] for size in SIZES)],
        [SIZES],
        [["Year", *YEARS], ["Premium", *SIZES]],
    ],
)
def test_every_way_to_lay_out_premium(table):
    assert analyse(CELLS, None, table).by_origin.premium.tolist() == SIZES


def test_a_blank_takes_the_options_value():
    table = [*TABLE[:-1], [2010.0, None]]
    assert "2010 is blank" in udfs.GLN_RESERVE(CELLS, None, "predictor=a", table).message
    assert udfs.GLN_RESERVE(CELLS, None, listed([1] * 9 + SIZES[-1:]), table) == approx(WANTED)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (TABLE[:-1], "no row for 2010"),
        ([*TABLE, TABLE[3]], "2003 twice"),
        ([*TABLE, [2011.0, 5.0]], "'2011', which is not in the triangle"),
        ([["Year", "Premum"], *TABLE[1:]], "Did you mean Premium"),
        ([["Year", "Claims"], *TABLE[1:]], "no column that is headed"),
        ([*TABLE[:-1], [2010.0, "many"]], "exposure of 2010 must be a number"),
        ([*TABLE[:-1], [2010.0, CellError("#REF!")]], "exposure of 2010 holds the error"),
        ([[size] for size in SIZES[1:]], "9 numbers"),
    ],
)
def test_a_bad_table_names_its_fault(table, words):
    assert words in udfs.GLN_RESERVE(CELLS, None, None, table).message


def test_a_column_that_is_not_used_is_named():
    table = [[*row, "Claim count" if i == 0 else 3.0] for i, row in enumerate(TABLE)]
    remarks = columns(udfs.GLN_CHECK(CELLS, None, table))["Detail"]
    assert "These columns of by_origin are not used: 'Claim count'." in remarks


def test_incurred_in_another_layout():
    found = analyse(CELLS, None, None, SHUFFLED).incurred
    assert np.array_equal(found.increments, Y, equal_nan=True)


@pytest.mark.parametrize(
    ("incurred", "words"),
    [
        (labelled(Y, 2002), "'2011', which is not in the triangle"),
        (labelled(Y[:, :8]), "runs to development 8"),
        (labelled(np.where(np.add.outer(range(10), range(10)) < 11, 5.0, np.nan)), "ncurred"),
        ([["text"]], "In incurred:"),
    ],
)
def test_incurred_that_does_not_match_is_refused(incurred, words):
    assert words in udfs.GLN_RESERVE(CELLS, None, "amounts=incremental", None, incurred).message


def test_a_calendar_number_that_could_be_a_period_is_asked_about():
    assert 'write "calendar 1"' in udfs.GLN_RESERVE(TA, "calendar 11").message


def test_financial_years_are_matched_by_their_first_days():
    days = [f"{2001 + i}-04-01" for i in range(10)]
    cells = [TA[0], *([day, *row[1:]] for day, row in zip(days, TA[1:], strict=True))]
    table = [["Origin", "Premium"], *([day, 1e6 * (6 + i)] for i, day in enumerate(days))]
    reserve = udfs.GLN_RESERVE(cells, "2010/11", "method=elr; loss_ratio=50%", table)
    assert reserve == pytest.approx(7.5e6 - TA[-1][1])
