"""Whatever is done to a valid sheet, nothing but a GlnError comes out of the readers.

Each case has a seed of its own, so a failure names a case that can be made again.
GLNXL_FUZZ=20 runs twenty times as many.
"""

import os
import random

import pytest

from glnxl import InputError
from glnxl.analysis.failures import explained
from tests.triangle.fuzz import workbooks
from tests.triangle.fuzz.mutations import mutated
from tests.triangle.fuzz.options import FEW_DRAWS, mutated_options
from tests.triangle.fuzz.readers import OF_A_TRIANGLE, Tally, file_readers, range_readers
from tests.triangle.fuzz.valid import KINDS, Inputs
from tests.triangle.saved import saved

LENGTH = int(os.environ.get("GLNXL_FUZZ", "1"))
RANGES, FILES, WORKBOOKS = 40 * LENGTH, 10 * LENGTH, 2 * LENGTH


def case(kind, seed):
    """A valid sheet of that kind, with one of its ranges and its options mutated."""
    rng = random.Random(f"{kind} {seed}")
    inputs = KINDS[kind](rng)
    name = (
        rng.choice(["cells", "incurred", "by_origin", "by_origin"]) if inputs.by_origin else "cells"
    )
    # Some ranges are left whole, so that the options reach the later steps.
    if rng.random() < 0.85:
        inputs = inputs._replace(**{name: mutated(rng, getattr(inputs, name))})
    return inputs._replace(options=mutated_options(rng, inputs.options, inputs.cells))


@pytest.mark.parametrize("kind", KINDS)
def test_mutated_ranges(kind):
    tally = Tally()
    for seed in range(RANGES):
        function = OF_A_TRIANGLE[seed % len(OF_A_TRIANGLE)]
        tally.feed(f"case({kind!r}, {seed})", range_readers(case(kind, seed), function))
    assert not tally.crashes, tally.summary()
    # A fuzzer whose cases are all refused, or all answered, would reach little of the code.
    function = "GLN_PORTFOLIO" if kind in ("keyed_table", "titled_blocks") else "GLN_FORECAST"
    assert RANGES / 10 < tally.answered[function] < RANGES


@pytest.mark.parametrize("kind", KINDS)
def test_mutated_files(kind, tmp_path):
    tally = Tally()
    for seed in range(RANGES, RANGES + FILES):
        cells, options, by_origin, incurred = case(kind, seed)
        suffix = (".csv", ".xlsx")[seed % 2]
        path = saved(tmp_path / f"{seed}{suffix}", {"Data": cells})
        flags = [
            f"--{flag}={saved(tmp_path / f'{seed} {flag}{suffix}', {'Data': rows})}"
            for flag, rows in {"by-origin": by_origin, "incurred": incurred}.items()
            if rows
        ]
        pick = (None, None, None, "1", "Motor")[seed % 5]
        readers = file_readers(path, options, pick=pick, flags=flags)
        tally.feed(f"case({kind!r}, {seed}) in {path}, with pick={pick}", readers)
    assert not tally.crashes, tally.summary()
    assert 0 < tally.answered["forecast"] + tally.answered["portfolio"] < 2 * FILES


@pytest.fixture(scope="module", params=workbooks.COMMANDS)
def workbook(request, tmp_path_factory):
    """Its name and its path."""
    return request.param, workbooks.written(request.param, tmp_path_factory.mktemp(request.param))


def test_our_own_workbooks(workbook):
    name, path = workbook
    tally = Tally()
    tally.feed(f"the {name} workbook, {path}", file_readers(path, FEW_DRAWS))
    assert not tally.crashes, tally.summary()


def test_our_own_workbooks_mutated(workbook, tmp_path):
    name, original = workbook
    sheets, defined_names = workbooks.contents(original)
    tally = Tally()
    for seed in range(WORKBOOKS):
        rng = random.Random(f"{name} {seed}")
        # The sheets of a report's inputs are favoured, since those are the ones read back.
        inputs = [title for title in sheets if title in ("Triangle", "Incurred", "Ultimates")]
        sheet = rng.choice(inputs if inputs and rng.random() < 0.5 else list(sheets))
        cells = mutated(rng, sheets[sheet])
        # A search of a whole report is slow, so only the longer runs make any.
        kept = (sheets if seed % 20 == 19 else {}) | {sheet: cells}
        path = saved(tmp_path / f"{seed}.xlsx", kept, workbooks.names_within(kept, defined_names))
        options = mutated_options(rng, "", cells)
        readers = file_readers(path, options) | range_readers(Inputs(cells, options), "GLN_CELLS")
        tally.feed(f"sheet {sheet} of {path}, with {options!r}", readers)
    assert not tally.crashes, tally.summary()


def test_the_tally_notices_a_crash_however_it_comes_out():
    def raising(error, cause=None):
        def read():
            raise error from cause

        return read

    caught = explained(KeyError(2))
    crashing = {
        "raised": raising(ValueError()),
        "as an error value": raising(caught),
        "as a remark": lambda: [["Error", str(caught)]],
        "as a damaged file": raising(InputError("Damaged."), _raised(IndexError())),
    }
    sound = {"refused": raising(InputError("No triangle.")), "answered": lambda: [[1.0]]}
    for name, read in (crashing | sound).items():
        tally = Tally()
        tally.feed("a planted fault", {name: read})
        assert bool(tally.crashes) == (name in crashing), name


def _raised(error):
    with pytest.raises(type(error)):
        raise error
    return error
