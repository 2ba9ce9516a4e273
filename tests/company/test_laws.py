"""Every law on every pair of features. GLNXL_COMPANY=N adds N further sets, with other seeds."""

import os

import pytest

from tests.company.cases import FEATURES, all_pairs, covering_set, pairs_in
from tests.company.laws import LAWS

SETS = [covering_set(seed) for seed in range(1 + int(os.environ.get("GLNXL_COMPANY", "0")))]
CASES = {f"{case.seed}-{n}": case for cases in SETS for n, case in enumerate(cases)}


def test_every_two_values_meet():
    features = ({name: getattr(case, name) for name in FEATURES} for case in SETS[0])
    met = set().union(*map(pairs_in, features))
    assert [pair for pair in all_pairs() if not pairs_in(pair) <= met] == []


# A case's laws run in one test, so that they share its fits.
@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_the_laws_hold(case):
    broken = []
    for law in LAWS:
        try:
            law(case)
        except AssertionError as failure:
            # With zeros or recoveries, and cells left out, the Poisson equations may be unsolvable.
            if case.links == "all" or "predictor=ac has no solution" not in str(failure):
                broken.append(f"{law.__name__}: {failure}")
    if broken:
        pytest.fail("\n".join([repr(case), *broken]), pytrace=False)
