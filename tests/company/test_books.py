"""The company is what the laws take it for."""

import numpy as np
import pytest

from tests.company.books import GRAINS, Book, latest
from tests.company.claims import LINES, LOSS_RATIO, ledger


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("grain", GRAINS)
def test_with_no_noise_every_origin_has_one_pattern_and_loss_ratio(line, grain):
    book = Book(line, 108, grain)
    for measure in ("paid", "incurred"):
        ratios = book.cumulative(measure) / book.premium()[:, None]
        assert np.nanmax(np.abs(ratios - ratios[0])) < 1e-12
        assert ratios[0, -1] == pytest.approx(LOSS_RATIO)


@pytest.mark.parametrize("line", LINES)
def test_simulated_claims_average_to_the_book_with_no_noise(line):
    simulated = [Book(line, 99, "year quarter", seed) for seed in range(100)]
    for measure in ("paid", "incurred"):
        totals = np.array([np.nansum(book.cumulative(measure), axis=0) for book in simulated])
        expected = np.nansum(Book(line, 99, "year quarter").cumulative(measure), axis=0)
        assert (np.abs(totals.mean(axis=0) - expected) < 4 * totals.std(axis=0) / 10).all()


def test_the_truth_is_what_past_accidents_go_on_to_pay():
    book, claims = Book("Motor", 102, seed=0), ledger("Motor", 0)
    past = claims.accident < 102
    rest_of_year = (claims.month >= 102) & (claims.month < 108)
    assert book.future()[:, 0].sum() == pytest.approx(claims.paid[past & rest_of_year].sum())
    assert book.ultimates().sum() == pytest.approx(claims.paid[past].sum())
    assert book.ultimates(True).sum() == pytest.approx(claims.paid[claims.accident < 108].sum())


def test_motors_incurred_overshoots_and_its_paid_falls_late():
    book = Book("Motor", 108)
    assert latest(book.cumulative("incurred"))[-2] > 1.05 * book.ultimates()[-2]
    assert np.diff(book.cumulative()[0]).min() < -1
