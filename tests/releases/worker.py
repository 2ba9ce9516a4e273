"""The script that answers calls with one tree's glnxl: `worker.py TREE CALLS ANSWERS`.

Both files hold a line of JSON for each call. An answer has a `table`, which is None for a refusal
and holds None for each error value; a `message`; and a `crash`, which is empty unless glnxl met a
fault of its own. The script runs against old commits, so it imports nothing from the tests, and
only what every release of glnxl has.
"""

import csv
import io
import json
import math
import numbers
import sys
import warnings
from datetime import date
from pathlib import Path

# A cell, GLN_CHECK and a portfolio's row all catch a crash, and report it in these words.
INTERNAL_FAULT = "glnxl met a fault of its own"


def function_answer(name, arguments):
    """What a cell would show, and the reasons for its error values."""
    from glnxl.udfs import REGISTRY, CellError

    if name not in REGISTRY:
        return None, [f"There is no {name}."]
    if len(arguments) > len(REGISTRY[name].arguments):
        return None, [f"{name} takes fewer arguments."]
    result = REGISTRY[name].call(*arguments)
    rows = result if isinstance(result, list) else [[result]]
    errors = [cell.message for row in rows for cell in row if isinstance(cell, CellError)]
    table = [[None if isinstance(cell, CellError) else cell for cell in row] for row in rows]
    return None if table == [[None]] else table, errors


def command_answer(name, arguments):
    """The CSV that a command prints, and its remarks."""
    from typer.testing import CliRunner

    from glnxl.cli import app

    done = CliRunner().invoke(app, [name, *arguments], catch_exceptions=False)
    if done.exit_code:
        return None, [done.stderr]
    table = [list(map(_csv_cell, row)) for row in csv.reader(io.StringIO(done.stdout))]
    return table, [done.stderr]


def python_answer(name, arguments):
    """What a method of `glnxl.fit` returns, with a frame's index as its first column."""
    import numpy as np
    import pandas as pd

    import glnxl

    cells, container, keywords, own = arguments
    frame = pd.DataFrame(cells[1:], columns=cells[0])
    if container == "rows":
        triangle = cells
    elif container == "frame":
        triangle = frame
    else:
        indexed = frame.set_index(cells[0][0]).astype(float)
        triangle = indexed.to_numpy() if container == "array" else indexed
    method = name.removeprefix("Fit.")
    if not hasattr(glnxl.Fit, method):
        return None, [f"There is no {name}."]
    result = getattr(glnxl.fit(triangle, **keywords), method)(*own)
    if isinstance(result, pd.DataFrame):
        rows = [[result.index.name, *result.columns], *result.itertuples(name=None)]
    else:
        rows = np.atleast_2d(result).tolist()
    return [list(map(_python_cell, row)) for row in rows], []


def answer(name, arguments):
    """One call's answer, whatever it raises."""
    from glnxl import GlnError

    if name.startswith("GLN_"):
        ask = function_answer
    else:
        ask = python_answer if name.startswith("Fit.") else command_answer
    try:
        table, messages = ask(name, arguments)
    except GlnError as error:
        table, messages = None, [str(error)]
    except Exception as error:
        return {"table": None, "message": repr(error), "crash": repr(error)}
    texts = [*messages, *(cell for row in table or () for cell in row if isinstance(cell, str))]
    crash = next((text for text in texts if INTERNAL_FAULT in text), "")
    return {"table": table, "message": messages[0] if messages else "", "crash": crash}


def _csv_cell(text):
    try:
        number = float(text)
    except ValueError:
        return None if text in ("#NUM!", "#VALUE!") else text
    return number if math.isfinite(number) else text


def _python_cell(value):
    if isinstance(value, numbers.Real):
        return None if math.isnan(value) else float(value)
    return str(value)


def _decoded(fields):
    from glnxl.udfs import CellError

    if "#error" in fields:
        return CellError(fields["#error"])
    return date.fromisoformat(fields["#date"]) if "#date" in fields else fields


def _check_imports(tree):
    """An installed glnxl would otherwise stand in, silently, for what the tree lacks."""
    for name, module in list(sys.modules.items()):
        file = name.partition(".")[0] == "glnxl" and module.__file__
        if file and not Path(file).resolve().is_relative_to(tree / "glnxl"):
            sys.exit(f"{name} was imported from {file}, which is not in {tree}.")


def main(tree, calls, answers):
    """Answer each line of one file in a line of the other."""
    sys.path.insert(0, str(tree))
    warnings.simplefilter("ignore")
    with calls.open(encoding="utf-8") as lines, answers.open("w", encoding="utf-8") as output:
        for line in lines:
            print(json.dumps(answer(*json.loads(line, object_hook=_decoded))), file=output)
    _check_imports(tree)


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
