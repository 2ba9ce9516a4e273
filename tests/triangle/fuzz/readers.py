"""The entry points that the fuzzer feeds, and the tally of what comes out of them."""

import traceback
from collections import Counter
from functools import partial

from typer.testing import CliRunner

from glnxl import GlnError
from glnxl.analysis.failures import INTERNAL_FAULT
from glnxl.analysis.options import parse_options
from glnxl.cli import app
from glnxl.triangle import read_triangle
from glnxl.triangle.search import classes_in
from glnxl.udfs import REGISTRY
from glnxl.workbook.files import load_cells
from glnxl.workbook.files.classes import find_classes

OF_A_TRIANGLE = [
    name for name, each in REGISTRY.items() if "triangle" in [a.name for a in each.arguments]
]
# The fuzzer's files are well formed, so one of these behind "the file is damaged" is our fault.
SLIPS_OF_CODE = (LookupError, TypeError, AttributeError, ZeroDivisionError, AssertionError)


def command(*words):
    """All that a command prints. What it raises is raised here."""
    done = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout + done.stderr


def computed(name, **given):
    """A worksheet function's result, with its examples for the arguments that are not given."""
    function = REGISTRY[name]
    return function.compute(*(given.get(a.name, a.example) for a in function.arguments))


def range_readers(inputs, another_function):
    """Each way to read the ranges, by name."""
    cells, options = inputs.cells, inputs.options
    given = inputs._asdict() | {"triangle": cells, "classes": cells}
    functions = ("GLN_FORECAST", "GLN_CHECK", "GLN_PORTFOLIO", another_function)
    return {
        "read_triangle": lambda: read_triangle(cells, parse_options(options).reading),
        "classes_in": lambda: classes_in(cells, parse_options(options).reading),
        **{name: partial(computed, name, **given) for name in functions},
    }


def file_readers(path, options, pick=None, flags=()):
    """Each way to read the file, by name. The `flags` are for `forecast` alone."""
    where = {"sheet": None, "range": None, "pick": pick}
    words = [path, f"--options={options}", "--csv", *([f"--triangle={pick}"] if pick else [])]

    def reading():
        return parse_options(options).reading

    return {
        "load_cells": lambda: load_cells(path, reading=reading(), **where),
        "find_classes": lambda: find_classes(path, keys=(), reading=reading(), **where),
        "forecast": partial(command, "forecast", *words, *flags),
        "portfolio": partial(command, "portfolio", *words),
    }


class Tally:
    """How often each reader answered or refused, and the first case of each distinct crash."""

    def __init__(self):
        self.answered, self.refused, self.crashes = Counter(), Counter(), {}

    def feed(self, case, readers):
        """Call each reader. `case` says how to make its input again."""
        for name, read in readers.items():
            try:
                result = read()
            except GlnError as error:
                self.refused[name] += 1
                self._look_for_a_caught_crash(case, name, str(error))
                if isinstance(error.__cause__, SLIPS_OF_CODE):
                    self._note(case, name, error.__cause__)
            except Exception as error:
                self._note(case, name, error)
            else:
                self.answered[name] += 1
                if isinstance(result, str | list):
                    self._look_for_a_caught_crash(case, name, str(result))

    def summary(self):
        """The crashes, for a failed assertion."""
        return "\n\n".join(self.crashes.values())

    def _look_for_a_caught_crash(self, case, name, text):
        """GLN_CHECK and a portfolio catch a crash, and put it into words."""
        if INTERNAL_FAULT in text:
            error = text.partition(INTERNAL_FAULT)[2].strip()[:80]
            self.crashes.setdefault(error.partition("(")[0], f"{name} caught {error}\nOn {case}")

    def _note(self, case, name, error):
        last = traceback.extract_tb(error.__traceback__)[-1]
        lines = "".join(traceback.format_exception(error, limit=-4))
        self.crashes.setdefault((last.filename, last.lineno), f"{name} on {case}\n{lines}")
