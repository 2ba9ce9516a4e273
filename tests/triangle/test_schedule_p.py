"""Every Schedule P triangle of 1988-97 is read as it is, whatever the size of its amounts."""

import numpy as np
import pytest

from glnxl.errors import InputError
from tests.schedule_p import squares, upper
from tests.triangle.sheets import body, framed, long, read

YEARS = [float(year) for year in range(1988, 1998)]
SCALES = (1, 1000, 0.001, 12.5)  # the last two make fractions, and 12.5 many amounts like dates
# A sparse triangle may be asked one of these, which is rare, and the answer then settles it.
ANSWERS = {
    "which way the origins run": {"origins": "down"},
    "Nothing moves on the latest diagonal": {"future": "observed"},
}


def triangles(column, sparse):
    """Those with any amount, each at the next of the scales and at one more."""
    found = [upper(square) for square in squares(column, sparse).values()]
    for at, cumulative in enumerate(each for each in found if np.nansum(np.abs(each))):
        for scale in (SCALES[at % 2], SCALES[2 + at % 2]):
            yield scale * cumulative


def questions_asked(grid, cumulative, **options):
    """Check that a range reads as these amounts, and count the questions that it takes."""
    try:
        found = read(grid, **options).cumulative
    except InputError as error:
        [answer] = [each for words, each in ANSWERS.items() if words in str(error)]
        assert not answer.keys() & options.keys()
        return 1 + questions_asked(grid, cumulative, **options, **answer)
    np.testing.assert_allclose(found, cumulative, atol=1e-9 * np.nanmax(np.abs(cumulative)))
    return 0


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("column", ["cum_paid_loss", "incurred_loss", "case_incurred"])
def test_each_is_read_bare_and_labelled_in_both_forms(column, sparse):
    asked = [
        questions_asked(grid, cumulative, amounts=form)
        for cumulative in triangles(column, sparse)
        for form, amounts in (
            ("cumulative", cumulative),
            ("incremental", np.diff(cumulative, prepend=0)),
        )
        for grid in (body(amounts), framed(body(amounts), YEARS))
    ]
    assert len(asked) > 2000 and sum(asked) <= (0.04 if sparse else 0.001) * len(asked)


@pytest.mark.parametrize("sparse", [False, True])
def test_a_future_of_zeros_makes_no_second_triangle(sparse):
    for cumulative in triangles("cum_paid_loss", sparse):
        try:
            read(body(cumulative, future=0.0), amounts="cumulative", origins="down")
        except InputError as error:
            assert sparse and "triangles" not in str(error)


def test_no_column_of_a_long_table_is_taken_for_dates():
    for key, square in squares().items():
        paid, incurred = upper(square), upper(squares("incurred_loss")[key])
        scale = 40_000.5 / np.nanmedian(paid)
        paid, incurred = (paid * scale).round(), (incurred * scale).round()
        rows = zip(long(YEARS, amounts=paid), long(YEARS, amounts=incurred), strict=True)
        grid = [["Origin", "Development", "Paid", "Incurred"], *([*a, b[2]] for a, b in rows)]
        assert not questions_asked(grid, paid, column="Paid", amounts="cumulative")
