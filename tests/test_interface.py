"""The public interface. Workbooks outlive releases: add to these lists, and never change a line."""

import inspect
import re
import subprocess
import sys

import pytest
import typer

import glnxl
from glnxl import udfs
from glnxl.analysis.options import OPTIONS
from glnxl.cli import app
from tests.triangles import XL

# A function of a triangle that ends in [options] goes on with [by_origin] [incurred].
FUNCTIONS = """
GLN_RESERVE triangle [part] [options]
GLN_SE triangle [part] [options]
GLN_QUANTILE triangle p [part] [options]
GLN_TVAR triangle p [part] [options]
GLN_PERCENTRANK triangle amount [part] [options]
GLN_BARTLETT triangle split [options]
GLN_VERSION
GLN_OPTIONS [options] [changes]
GLN_FORECAST triangle [by] [p] [options]
GLN_ANOVA triangle [options]
GLN_ESTIMATES triangle [options]
GLN_FACTORS triangle [options]
GLN_SQUARE triangle [options]
GLN_RESIDUALS triangle [options]
GLN_SPLITTEST triangle split [options]
GLN_FTEST triangle restrictions [values] [options]
GLN_ENCOMPASS triangle [options]
GLN_COMPARE triangle [p] [options]
GLN_RECURSIVE triangle [diagonals] [p] [options]
GLN_BACKTEST triangle [diagonals] [options]
GLN_SIMULATE triangle draws [options]
GLN_CHECK triangle [options]
GLN_TRIANGLE triangle [show] [options]
GLN_CELLS triangle [options]
GLN_VERDICT triangle [options]
GLN_SPLITS triangle [options]
GLN_LINKS triangle [options] [by_origin] [incurred] [show]
GLN_ULTIMATES triangle [options]
GLN_TAILS triangle [options]
GLN_MACKTESTS triangle [options]
GLN_CHANGE triangle [prior] [options] [prior_options] [by_origin] [incurred] \
[prior_by_origin] [prior_incurred] [show]
GLN_RUNOFF triangle [p] [options]
GLN_RISKMARGIN triangle [options]
GLN_PORTFOLIO classes [correlation] [p] [options] [class_options]
"""

COLUMNS = {
    "GLN_FORECAST": "Origin|Latest|Reserve|Ultimate|SE|Process SE|Estimation SE|SE/Reserve|99.5%",
    "GLN_ANOVA": "Predictor|-2 log L|df|F vs apc|p vs apc|F vs ac|p vs ac",
    "GLN_ESTIMATES": "Parameter|Estimate|SE|t|p",
    "GLN_FACTORS": "Development|Factor|To ultimate|Share developed",
    "GLN_SPLITTEST": "Group|n|df|s²|Statistic|df 1|df 2|p",
    "GLN_SPLITS": "Split|Groups|Bartlett|Bartlett p|Common-mean F|F p",
    "GLN_FTEST": "F|df 1|df 2|p",
    "GLN_ENCOMPASS": "Model|R|p|Verdict",
    "GLN_COMPARE": "Origin|"
    + "|".join(
        f"{model} Reserve|{model} SE/Reserve|{model} 99.5%/Reserve"
        for model in ("gln", "odp", "bootstrap", "mack", "calibrated")
    ),
    "GLN_RECURSIVE": "Left out|Origin|Reserve|Ultimate|SE|SE/Reserve|99.5%|99.5%/Reserve",
    "GLN_BACKTEST": "Origin|Expected|Actual|Difference|SE|Percentile",
    "GLN_CHANGE": "Origin|Opening|Restated|Paid|Experience|Unwinding|Assumptions|New|Closing",
    "GLN_CHECK": "Kind|Detail",
    "GLN_VERDICT": "Question|Test|p|Verdict|Finding",
    "GLN_CELLS": "Origin|Development|Calendar|Origin number|Development number|Calendar number|"
    "Amount|Fitted|Residual|Normal score|Treatment",
}

# Each option's default, then its other choices.
CHOICES = {
    "model": "gln odp bootstrap mack calibrated",
    "predictor": "ac apc ad ap a",
    "trend": "line drift last",
    "distribution": "t simulated",
    "amounts": "auto incremental cumulative",
    "origins": "auto down across",
    "labels": "auto both top left none",
    "grain": "auto year half quarter month",
    "decimal": "auto point comma",
    "blanks": "missing zero future",
    "future": "auto ignored observed",
    "partial": "error omit whole use",
    "repeats": "error sum",
    "column": "",
    "valuation": "",
    "group": "",
    "unearned": "include exclude",
    "unit": "auto amount ratio percent",
    "accident_date": "",
    "payment_date": "",
    "dates": "auto dmy mdy",
    "rows": "",
    "subtract": "",
    "nonpositive": "adjust omit error",
    "exclude": "",
    "diagonals": "",
    "exposure": "",
    "tail": "1",
    "inflation": "0",
    "discount": "0",
    "draws": "10000",
    "seed": "2018",
    "errors": "value text",
    "method": "model chainladder bf benktander capecod elr",
    "basis": "paid incurred both",
    "average": "volume simple regression",
    "highlow": "keep drop",
    "factors": "",
    "incurred_factors": "",
    "incurred_tail": "1",
    "loss_ratio": "",
    "claims_trend": "0",
    "decay": "1",
    "horizon": "ultimate 1",
    "cost_of_capital": "6%",
    "taper": "1",
    "capital": "",
    "premium": "whole earned",
    "tail_years": "",
    "spread": "scaled widened",
}

COMMANDS = {
    "demo": "--output -o --options --close --live --templates",
    "report": "file --output -o --sheet --range --triangle --incurred --by-origin --prior "
    "--options --live --title --booked --confidence --quantiles --scenario --only --templates",
    "audit": "file --output -o --sheet --range --triangle --options --title",
    "forecast": "file --sheet --range --triangle --incurred --by-origin --options --by "
    "-p --probability --csv",
    "portfolio": "files --output -o --key --sheet --range --options -p --probability --csv "
    "--correlation --class-options --triangle --templates --strict",
    "study": "file --sheet --range --triangle --options --repetitions --bootstraps "
    "--bootstrap-draws --v --csv",
    "templates": "folder",
    "build-addin": "--output -o --python",
    "install": "",
    "uninstall": "",
    "doctor": "",
    "selftest": "--output -o --show",
}


def test_commands_and_their_flags():
    found = {
        name: " ".join(flag for parameter in command.params for flag in parameter.opts)
        for name, command in typer.main.get_command(app).commands.items()
    }
    assert found == COMMANDS


def test_functions_and_their_arguments():
    found = {
        " ".join([name, *(f"[{a.name}]" if a.optional else a.name for a in function.arguments)])
        for name, function in udfs.REGISTRY.items()
    }
    wanted = {
        f"{line} [by_origin] [incurred]" if re.search(r" triangle.* \[options\]$", line) else line
        for line in FUNCTIONS.strip().splitlines()
    }
    assert found == wanted
    assert set(udfs.__all__) == {*udfs.REGISTRY, "REGISTRY", "CellError"}


@pytest.mark.parametrize("name", COLUMNS)
def test_table_columns(name):
    function = udfs.REGISTRY[name]
    table = function.call(XL, *(argument.example for argument in function.arguments[1:]))
    assert "|".join(table[0]) == COLUMNS[name]


def test_options_and_their_defaults():
    assert {name: " ".join(o.choices) or o.default for name, o in OPTIONS.items()} == CHOICES


def test_the_notebook_has_a_method_for_each_function_of_a_triangle():
    assert " ".join(glnxl.__all__) == "Fit FitError GlnError InputError __version__ fit portfolio"
    for name, function in udfs.REGISTRY.items():
        names = [argument.name for argument in function.arguments]
        if "triangle" in names:
            own = [n for n in names if n not in ("triangle", "options", "by_origin", "incurred")]
            method = getattr(glnxl.Fit, name.removeprefix("GLN_").lower())
            assert list(inspect.signature(method).parameters)[1:] == own


def test_help_fits_the_function_wizard():
    for function in udfs.REGISTRY.values():
        for text in [function.help, *(argument.help for argument in function.arguments)]:
            assert 10 < len(text) <= 255, function.name


def test_a_cell_waits_for_no_heavy_import():
    code = "import sys, glnxl.udfs; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "glnxl.udfs" in loaded
    assert not {"pandas", "scipy.stats", "scipy.linalg", "xlwings", "openpyxl"} & set(loaded)
