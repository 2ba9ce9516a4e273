"""The table of remarks."""

import re
import textwrap
from collections.abc import Callable

from glnxl.analysis.analysis import Analysis
from glnxl.analysis.failures import explained
from glnxl.analysis.remarks import LINE, Remark, remarks
from glnxl.analysis.table import Table

_FIRST = {"Error": 0, "Warning": 1}


def check(read: Callable[[], Analysis]) -> Table:
    """Every remark on the analysis that `read` gives: any failure, the warnings, then the rest."""
    found: list[Remark] = []
    try:
        found.extend(remarks(read()))
    except Exception as error:
        found.insert(0, ("Error", str(explained(error))))
    found.sort(key=lambda remark: _FIRST.get(remark[0], len(_FIRST)))
    lines = [[kind, line] for kind, text in found for line in _wrapped(text)]
    return Table(["Kind", "Detail"], lines, labels=0)


def _wrapped(text: str) -> list[str]:
    """Whole sentences where they fit, so that no row is a scrap of the one before."""
    lines: list[str] = []
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", text):
        if lines and len(lines[-1]) + len(sentence) < LINE:
            lines[-1] += f" {sentence}"
        else:
            lines += textwrap.wrap(sentence, LINE)
    return lines
