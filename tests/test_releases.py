"""The comparison with a release finds faults that are planted in a copy of the package."""

import contextlib
import io
import re
import shutil
from pathlib import Path

import pytest

import glnxl
from glnxl import examples
from tests.releases.__main__ import main
from tests.releases.calls import FAMILIES, all_calls
from tests.releases.calls.call import formula
from tests.releases.corrections import reason_for
from tests.releases.differences import (
    ANSWERED,
    CRASH,
    FIGURES,
    OLD_CRASH,
    REFUSED,
    SHAPE,
    Difference,
    difference,
)

FAULTS = """

import dataclasses as _dataclasses

from glnxl.analysis.failures import explained as _explained


def _plant(name, spoil):
    sound = REGISTRY[name]
    REGISTRY[name] = _dataclasses.replace(sound, call=lambda *given: spoil(sound.call(*given)))


_plant("GLN_RESERVE", lambda reserve: CellError("#VALUE!", "A planted refusal."))
_plant("GLN_SE", lambda se: se * 1.000001)
_plant("GLN_SIMULATE", lambda table: [*table[:-2], table[-1], table[-2]])
_plant("GLN_FACTORS", lambda table: [row[:-1] for row in table])
_plant("GLN_ANOVA", lambda table: [["Renamed", *table[0][1:]], *table[1:]])
_plant("GLN_CELLS", lambda table: table[len(table)])
_plant("GLN_TVAR", lambda tvar: CellError("#VALUE!", str(_explained(KeyError(2)))))
_plant("GLN_QUANTILE", lambda quantile: quantile * (1 + 1e-12))
_plant("GLN_CHECK", lambda table: [*table, ["Warning", "A new remark."]])
del REGISTRY["GLN_TAILS"]
"""
COMMAND_FAULT = """

@app.command(name="forecast", context_settings={"ignore_unknown_options": True})
def _planted(words: list[str]):
    raise ZeroDivisionError
"""
METHOD_FAULT = "\nFit.se = lambda self: 1.0\n"
ONE_CALL_OF_EACH = (
    r"^functions/xl_casualty \[model=gln; draws=1000\]|^files/by calendar"
    r"|^python/xl_casualty as rows .*gln.*: se$"
)


def copy_of_the_package(folder):
    ignored = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(Path(glnxl.__file__).parent, folder / "glnxl", ignore=ignored)


def compared(*arguments):
    """The exit status, and the functions that are listed under each kind of difference."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        status = main([*map(str, arguments), "--examples", "1000"])
    sections = output.getvalue().split("\n\n")[1:]
    return status, {
        section.partition(":")[0]: set(re.findall(r"^    \S.*: (\w+)$", section, re.MULTILINE))
        for section in sections
    }


def test_each_planted_fault_is_reported_under_its_kind(tmp_path):
    copy_of_the_package(tmp_path / "sound")
    package = copy_of_the_package(tmp_path / "faulty")
    for module, fault in {"udfs": FAULTS, "cli": COMMAND_FAULT, "api": METHOD_FAULT}.items():
        with (package / module / "__init__.py").open("a", encoding="utf-8") as file:
            file.write(fault)
    families = ("--family", "functions", "--family", "python", "--family", "files")
    chosen = (*families, "--size", 0.01, "--only", ONE_CALL_OF_EACH)
    status, found = compared(tmp_path / "sound", "--new", package.parent, *chosen)
    assert status == 1
    assert found == {
        REFUSED: {"GLN_RESERVE", "GLN_TAILS"},
        FIGURES: {"GLN_SE", "GLN_SIMULATE", "se"},
        SHAPE: {"GLN_FACTORS", "GLN_ANOVA"},
        CRASH: {"GLN_CELLS", "GLN_TVAR", "forecast"},
        OLD_CRASH: set(),
    }


def test_a_faithful_copy_passes(tmp_path):
    copy_of_the_package(tmp_path)
    status, found = compared(tmp_path, "--family", "xyz", "--only", "labelled")
    assert status == 0
    assert found == {kind: set() for kind in (REFUSED, FIGURES, SHAPE, CRASH, OLD_CRASH)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["no-such-commit"], "nor a commit"),
        ([str(Path(glnxl.__file__).parents[1]), "--only", "no such call"], "No call's name"),
    ],
)
def test_comparing_nothing_is_no_pass(arguments, message, capsys):
    with pytest.raises(SystemExit) as ended:
        main([*arguments, "--family", "xyz"])
    assert ended.value.code == 2
    assert message in capsys.readouterr().err


def test_every_family_has_calls_with_names_of_their_own(tmp_path):
    calls = list(all_calls(FAMILIES, 0.01, tmp_path, []))
    assert {call.family for call in calls} == set(FAMILIES)
    assert len({call.name for call in calls}) == len(calls)


def answer(table, crash=""):
    return {"table": table, "message": "", "crash": crash}


def classes(status):
    return answer([["Class", "Latest", "Status"], ["Motor", 5.0, status]])


@pytest.mark.parametrize(
    ("then", "now", "kind"),
    [
        (answer(None), answer([[1.0]]), ANSWERED),
        (answer(None), answer(None, "KeyError"), CRASH),
        (answer(None, "KeyError"), answer(None, "KeyError"), OLD_CRASH),
        (answer([[1.0, None]], "KeyError"), answer([[2.0, None]], "KeyError"), FIGURES),
        (answer([[None, 1.0]]), answer([[1.0, 2.0]]), FIGURES),
        (answer([[1.0, 2.0]]), answer([[1.0, None]]), REFUSED),
        (classes("OK"), classes("Error"), REFUSED),
        (classes("OK"), classes("Warning"), None),
    ],
)
def test_the_gravest_kind_is_reported(then, now, kind):
    found = difference("GLN_PORTFOLIO", then, now)
    assert (found and found.kind) == kind


@pytest.mark.parametrize(
    ("function", "triangle", "model", "kind", "column", "version", "is_excused"),
    [
        ("GLN_FORECAST", "raa", "gln", FIGURES, "Reserve", "1.0.0", True),
        ("GLN_FORECAST", "raa", "gln", FIGURES, "Reserve", "1.1.0", False),
        ("GLN_FORECAST", "raa", "gln", FIGURES, "Latest", "1.0.0", False),
        ("GLN_FORECAST", "raa", "gln", REFUSED, "Reserve", "1.0.0", False),
        ("GLN_FORECAST", "raa", "mack", FIGURES, "Reserve", "1.0.0", False),
        ("GLN_FORECAST", "taylor_ashe", "gln", FIGURES, "Reserve", "1.0.0", False),
        ("GLN_TRIANGLE", "raa", "gln", FIGURES, 1.0, "1.0.0", False),
        ("GLN_COMPARE", "raa", "mack", FIGURES, "gln Reserve", "1.0.0", True),
        ("GLN_COMPARE", "raa", "gln", FIGURES, "mack Reserve", "1.0.0", False),
    ],
)
def test_a_correction_excuses_no_more_than_its_reason(
    function, triangle, model, kind, column, version, is_excused
):
    call = formula("any", function, triangle=examples.cells(triangle), options=f"model={model}")
    moved = Difference(kind, "", frozenset([column]))
    assert bool(reason_for(call, moved, answer([[1.0]]), version)) == is_excused
