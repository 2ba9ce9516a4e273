"""What a class is reserved with besides its triangle: its table by origin, and its incurred.

An input that the options have no use for is held back, so that a fault in it stops nothing.
"""

import difflib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from glnxl.analysis.arguments import squeezed
from glnxl.analysis.incurred import read_incurred
from glnxl.analysis.options import Options
from glnxl.analysis.options.selection import basis_named, method_named
from glnxl.analysis.origin_labels import find_origins
from glnxl.analysis.portfolio.names import listed
from glnxl.analysis.selection_choices import PREMIUM_METHODS, PRIOR_METHODS
from glnxl.analysis.unpaid_origins import room_for_origins, with_origins
from glnxl.errors import GlnError, InputError
from glnxl.methods import BASES, METHODS
from glnxl.triangle import Cell, Grid, Reading, Triangle, is_blank, label_text, read_triangle
from glnxl.triangle.reading.labels.by_origin_headings import WORD_HEADINGS, by_origin_heading
from glnxl.triangle.reading.labels.headings import measure_of
from glnxl.triangle.reading.reader import is_long_table
from glnxl.triangle.reading.table.columns import TITLE_ROWS, filled
from glnxl.triangle.search import Class
from glnxl.triangle.search.keyed import keyed_classes
from glnxl.triangle.search.origin_columns import Columns, as_table

_VOCABULARY = {"Method": (method_named, METHODS), "Basis": (basis_named, BASES)}
_FEWEST_HEADINGS = 3  # in a row that heads columns
_MISSPELT = 0.75  # difflib's likeness: one wrong letter in four
_NEEDS = {
    "Loss ratio": "the method bf, benktander or elr",
    "Exposure": "model=gln or odp, with predictor=a, ad or ap",
}


@dataclass(frozen=True)
class ClassInputs:
    """The arguments `triangle`, `by_origin` and `incurred` of a class, and what is said of them."""

    cells: Grid
    by_origin: Grid | None
    incurred: Grid | GlnError | None
    warnings: list[str]
    notes: list[str]  # these call for no second look


def inputs_of(each: Class, cells: Grid, options: Options) -> ClassInputs:
    """Raises InputError if a column that the options need does not give a value for each origin."""
    each, cells = _with_own_columns(each, cells, options.reading)
    given = {
        heading: column
        for heading, column in each.columns.items()
        if not all(map(is_blank, column.values()))
    }
    foreign = [name for name in WORD_HEADINGS if name in given and not _selects(name, given[name])]
    needed = _needed(given, options) - {*foreign}
    # A selection is checked against premium even where its method does without.
    has_use = options.selection.default_method != "model" or options.reading.unit != "auto"
    wanted = needed | {"Premium"} if has_use or needed & {"Method", "Ultimate"} else needed
    used: Columns = {heading: column for heading, column in given.items() if heading in wanted}
    conflicts = {heading: why for heading, why in each.conflicts.items() if heading in needed}
    warnings = [
        f"The column {heading} is not used, since it holds none of "
        f"{', '.join(_VOCABULARY[heading][1])}."
        for heading in foreign
    ]
    table, incurred = None, each.incurred if "Incurred" in needed else None
    if used or conflicts:
        triangle = read_triangle(cells, options.reading)
        # An origin that has paid nothing yet counts, if another input gives it a reserve.
        if "Premium" in needed or used.keys() & {"Method", "Ultimate"}:
            triangle = with_origins(triangle, [label for one in used.values() for label in one])
        if incurred and room_for_origins(triangle):
            second = read_incurred(incurred, options.reading, lambda _: None)
            triangle = with_origins(triangle, second.origins[-1:])
        used, left = _on_origins(triangle, used, conflicts, options.reading)
        table = as_table(used, triangle.origins)
        warnings += _on_columns(used, left if needed & used.keys() else [], triangle)
    notes = [
        f"The column {heading} is not used: it needs {need}."
        for heading, need in _NEEDS.items()
        if heading not in needed and (heading in given or heading in each.conflicts)
    ]
    if options.model.name == "calibrated" and each.passed_over:
        warnings.append(
            f"Not used: {listed(each.passed_over)}. The calibrated model takes one column headed "
            "Incurred, and one headed Premium."
        )
    if each.unknown_choices:
        warnings.append(
            f"Not used: {listed(each.unknown_choices)}. A long table takes columns headed "
            "Premium, Method, Basis, Loss ratio, Ultimate and Options."
        )
    if unused := _unused_beside(each, cells, options):
        # An Ultimate or a Loss ratio beside a triangle is more often a result than a choice.
        is_input = not (needed - {"Ultimate"} | {"Options"}).isdisjoint(unused)
        (warnings if is_input else notes).append(
            f"{'Not used by the model' if unused == ['Premium'] else 'Not used'}, though beside "
            f"the triangle: {', '.join(unused)}. To use it, give the classes as a long table."
        )
    if stray := [heading for heading in each.stray_headings if heading not in used]:
        is_input = not (needed - {"Ultimate"}).isdisjoint(stray)
        (warnings if is_input else notes).append(
            f"Not used, in a table apart from the triangle: {', '.join(stray)}. To use it, give "
            "the classes as a long table."
        )
    return ClassInputs(cells, table, incurred, warnings, notes)


def _headings_beside(each: Class, cells: Grid) -> list[str]:
    """The texts that may head other columns in a class's own cells. A title stands alone."""
    rows = [] if each.is_from_long_table else cells[:TITLE_ROWS]
    wide = (row for row in rows if filled(row) >= _FEWEST_HEADINGS)
    return list(dict.fromkeys(cell for row in wide for cell in row if isinstance(cell, str)))


def _with_own_columns(each: Class, cells: Grid, reading: Reading) -> tuple[Class, Grid]:
    """A class that is given as a long table of its own has its other inputs in that table."""
    has_inputs = any(
        by_origin_heading(text) or measure_of(text) in ("premium", "incurred")
        for text in _headings_beside(each, cells)
    )
    if not (has_inputs and is_long_table(cells, reading)):
        return each, cells
    own, *_ = keyed_classes(cells, None, reading)
    table = as_table(own.columns | each.columns)
    if own.incurred and not isinstance(own.cells, GlnError):
        cells = own.cells  # without the second column of amounts, which the reader would ask about
    return replace(own, by_origin=table, incurred=each.incurred or own.incurred), cells


def _unused_beside(each: Class, cells: Grid, options: Options) -> list[str]:
    """The methods take the premium beside a block of amounts, and nothing takes the rest."""
    texts = _headings_beside(each, cells)
    headings = ["Options" if squeezed(x) == "options" else by_origin_heading(x) for x in texts]
    unused = [heading for heading in dict.fromkeys(headings) if heading and heading != "Premium"]
    is_missed = options.model.name == "calibrated" and not each.is_from_long_table
    if is_missed and "Premium" not in each.columns:
        has_premium = read_triangle(cells, options.reading).premium is not None
        unused += ["Premium"] * has_premium
    return unused


def _named(heading: str, column: Mapping[Cell, Cell]) -> set[str]:
    """The methods, or the bases, that a column names."""
    found: set[str] = set()
    for cell in set(column.values()):
        with suppress(InputError):  # it is refused later, with its origin
            found.add(_VOCABULARY[heading][0](cell))
    return found


def _selects(heading: str, column: Mapping[Cell, Cell]) -> bool:
    """Whether a column is meant as a selection, unlike a Basis of Gross or Net."""
    names = _VOCABULARY[heading][1]
    return bool(_named(heading, column)) or any(
        difflib.get_close_matches(squeezed(cell), names, 1, _MISSPELT) for cell in column.values()
    )


def _needed(given: Columns, options: Options) -> set[str]:
    """The inputs that bear on the reserve: headings of by_origin, and "Incurred"."""
    model, selection = options.model, options.selection
    methods = {selection.default_method, *_named("Method", given.get("Method", {}))}
    bases = {selection.basis, *_named("Basis", given.get("Basis", {}))}
    is_needed = {
        "Premium": model.name == "calibrated" or not methods.isdisjoint(PREMIUM_METHODS),
        "Loss ratio": not methods.isdisjoint(PRIOR_METHODS),
        "Exposure": model.takes("exposure") and not model.has_origin_effects,
        "Incurred": model.name == "calibrated" or bases != {"paid"},
    }
    return {"Method", "Basis", "Ultimate", *(name for name in is_needed if is_needed[name])}


def _on_origins(
    triangle: Triangle, columns: Columns, conflicts: dict[str, str], reading: Reading
) -> tuple[dict[str, Mapping[Cell, Cell]], list[Cell]]:
    """The columns under the triangle's own labels, and the origins of theirs that it lacks."""
    labels = list(dict.fromkeys(label for column in columns.values() for label in column))
    places = dict(zip(labels, find_origins(triangle, labels), strict=True))
    matched = {label: triangle.origins[at] for label, at in places.items() if at is not None}
    if labels and reading.group and len(set(matched.values())) < max(len(matched), 1):
        joined = "The option group joins the origins that the column {} is given for."
        conflicts = conflicts | {heading: joined.format(heading) for heading in columns}
        labels = []
    found: dict[str, Mapping[Cell, Cell]] = {
        heading: {matched[label]: cell for label, cell in column.items() if label in matched}
        for heading, column in columns.items()
    }
    for heading, why in conflicts.items():
        if heading != "Premium" or triangle.premium is None:
            raise InputError(
                f"{why} Give one {heading.lower()} for each origin, or change the heading if the "
                "column is not to be used."
            )
        # The reader has added up the premiums of whatever it added up the claims of.
        sums = (None if np.isnan(each) else each for each in triangle.premium.tolist())
        found[heading] = dict(zip(triangle.origins, sums, strict=True))
    is_cut = bool(reading.valuation) or reading.partial == "omit"
    return found, [] if is_cut else [label for label in labels if label not in matched]


def _on_columns(columns: Columns, left: list[Cell], triangle: Triangle) -> Iterator[str]:
    typed = [origin for origin, cell in columns.get("Ultimate", {}).items() if not is_blank(cell)]
    if typed:
        is_every = len(typed) == len(triangle.origins)
        yield (
            "The column Ultimate is used as the selected ultimate of "
            f"{'every origin' if is_every else listed([*map(label_text, typed)])}, in place of any "
            "method. If it holds something else, such as hindsight, change its heading."
        )
    if left:
        yield (
            f"The triangle has no origin {listed([*map(label_text, left)])}, so what is given for "
            "it is not used, and it has no reserve."
        )
