"""Many triangles to one summary: a row for each class, and their total."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from glnxl.analysis.failures import explained
from glnxl.analysis.options import parse_options
from glnxl.analysis.portfolio.classes import Reserved, reserve_class
from glnxl.analysis.portfolio.matrix import read_correlation
from glnxl.analysis.portfolio.names import Names, listed
from glnxl.analysis.portfolio.options import options_for
from glnxl.analysis.portfolio.total import Total, add_classes
from glnxl.analysis.table import TOTAL, Table, Value, percent, share
from glnxl.arrays import Floats
from glnxl.errors import GlnError, InputError
from glnxl.triangle.reading.table.words import CURRENCY
from glnxl.triangle.search import Class
from glnxl.triangle.search.relations import valuation_date

DIVERSIFICATION = "Diversification"
Row = dict[str, Value]

_UNLIKE = re.compile(rf"{CURRENCY.pattern}|measure|metric", re.IGNORECASE)
_NOT_ADDED = "Standard errors and quantiles do not add up across classes, so the total has none."


@dataclass(frozen=True, eq=False)
class Summary:
    """Each class with its figures, or why it has none. `total` needs a correlation."""

    classes: Sequence[Class]
    names: Sequence[str]
    results: Sequence[Reserved | GlnError]
    levels: Floats
    total: Total | None
    is_estimated: bool
    is_one_year: bool

    @property
    def failures(self) -> int:
        """How many classes could not be reserved."""
        return sum(isinstance(result, GlnError) for result in self.results)

    @property
    def figures(self) -> list[str]:
        """The headings of the amounts and errors."""
        return ["Latest", "Reserve", "Ultimate", "SE", "SE/Reserve", *map(percent, self.levels)]

    @cached_property
    def rows(self) -> list[tuple[str, Row]]:
        """Each row's name and its cells by heading: the classes, any diversification, the total."""
        rows = list(zip(self.names, map(self._class_row, self.classes, self.results), strict=True))
        if self.total:
            risks = ["SE", *map(percent, self.levels)]
            saved: Row = dict(zip(risks, self.total.diversification.tolist(), strict=True))
            rows.append((DIVERSIFICATION, saved))
        return [*rows, (TOTAL, self._total_row())]

    def table(self) -> Table:
        """The rows under the classes' keys, with any estimated correlations on the right."""
        headings = list(dict.fromkeys(key for each in self.classes for key in each.keys))
        labels: list[list[Value]] = [
            [each.keys.get(heading) for heading in headings] or [name]
            for each, name in zip(self.classes, self.names, strict=True)
        ]
        headings = headings or ["Class"]
        labels += [[name, *[None] * (len(headings) - 1)] for name, _ in self.rows[len(labels) :]]
        titles = [*self.figures, "Origins", "Amounts", "Status", "Remarks"]
        matrix = self.correlations() if self.is_estimated else Table(["Class"], [])
        beside = {name: values for name, *values in matrix.rows}
        blanks = [None] * len(beside)
        return Table(
            [*headings, *titles, *(f"Correlation with {name}" for name in beside)],
            [
                [*label, *map(row.get, titles), *beside.get(name, blanks)]
                for label, (name, row) in zip(labels, self.rows, strict=True)
            ],
            len(headings),
        )

    def correlations(self) -> Table:
        """The matrix that the total rests on, labelled as a user would give it."""
        if not self.total:
            return Table(["Class"], [])
        names, matrix = list(self.total.classes), self.total.correlation.tolist()
        rows = [[name, *row] for name, row in zip(names, matrix, strict=True)]
        return Table(["Class", *names], rows)

    def _class_row(self, each: Class, result: Reserved | GlnError) -> Row:
        if isinstance(result, GlnError):
            failed: Row = dict.fromkeys(self.figures, result)
            remarks = " ".join(filter(None, [each.not_added, str(result)]))
            return failed | {"Status": "Error", "Remarks": remarks}
        risks = self._risks(result.reserve, result.se, result.quantiles)
        return self._amounts([result]) | {
            **(dict.fromkeys(risks, result.no_range) if result.no_range else risks),
            "Origins": float(len(result.triangle.origins)),
            "Amounts": result.triangle.form,
            "Status": "Warning" if result.remarks else "OK",
            "Remarks": " ".join(filter(None, [each.not_added, *result.remarks, *result.notes]))
            or None,
        }

    def _total_row(self) -> Row:
        added = _added(self.classes)
        if not added:
            return {"Remarks": "There is no total, since every table is left out. Each says why."}
        if heading := _unlike([self.classes[at] for at in added]):
            return {"Remarks": f"Amounts that differ in {heading} are not added up."}
        reserved = [each for at in added if isinstance(each := self.results[at], Reserved)]
        row, remarks = self._amounts(reserved) if reserved else {}, []
        if failed := len(added) - len(reserved):
            row["Status"] = "Incomplete"
            remarks.append(f"Leaves out {failed} of the {len(added)} classes, which failed.")
        if any(each.is_total for each in self.classes if each.not_added):
            remarks.append("Leaves out what is itself named as a total.")
        if not all(each.is_total for each in self.classes if each.not_added):
            remarks.append("Leaves out the classes whose remarks say that they are not added.")
        if any(self.classes[at].warnings for at in added):
            remarks.append("Some classes may not belong in it: see their remarks.")
        if len(dates := {valuation_date(each.triangle) for each in reserved} - {""}) > 1:
            remarks.append(f"The classes stand at different dates: {', '.join(sorted(dates))}.")
        if total := self.total:
            if certain := [name for name, each in total.classes.items() if each.no_range]:
                row.setdefault("Status", "Warning")
                remarks.append(f"The range takes the reserve of {listed(certain)} as certain.")
            row |= self._risks(sum(each.reserve for each in reserved), total.se, total.quantiles)
            remarks += total.remarks
        else:
            remarks.append(_NOT_ADDED)
        return row | {"Remarks": " ".join(remarks) or None}

    @staticmethod
    def _amounts(classes: Sequence[Reserved]) -> Row:
        return {
            "Latest": sum(each.latest for each in classes),
            "Reserve": sum(each.reserve for each in classes),
            "Ultimate": sum(each.latest + each.reserve for each in classes),
        }

    def _risks(self, reserve: float, se: float, quantiles: Floats) -> Row:
        by_level: Row = dict(zip(map(percent, self.levels), quantiles.tolist(), strict=True))
        return {"SE": se, "SE/Reserve": share(se, reserve)} | by_level


def summarise(
    classes: Sequence[Class],
    options: object,
    levels: Floats,
    correlation: object = None,
    *,
    progress: Callable[[Sequence[Class]], Iterable[Class]] = iter,
) -> Summary:
    """Reserve every class. One that fails does not stop the rest; a bad `correlation` does."""
    common, names, added = parse_options(options), Names(classes), _added(classes)
    matrix = read_correlation(correlation, names, added)
    is_estimated = isinstance(matrix, str)
    if matrix is not None and (heading := _unlike([classes[at] for at in added])):
        raise InputError(
            f"Amounts that differ in {heading} cannot be added up. Give the classes of one "
            f"{heading} at a time, or leave the correlation out."
        )
    results: list[Reserved | GlnError] = []
    with np.errstate(all="ignore"):
        for each in progress(classes):
            try:
                own = options_for(each, options, common)
                needs = {"marginal": matrix is not None, "residuals": is_estimated}
                results.append(reserve_class(each, own, levels, **needs))
            except Exception as error:  # one bad triangle must not stop the rest
                results.append(explained(error))
    parts = {names.names[at]: one for at in added if isinstance(one := results[at], Reserved)}
    total = None
    if matrix is not None and parts:
        kept = [isinstance(results[at], Reserved) for at in added]
        given = None if isinstance(matrix, str) else matrix[np.ix_(kept, kept)]
        total = add_classes(parts, given, levels, common.model.seed)
    is_one_year = common.capital.is_one_year
    return Summary(classes, names.names, results, levels, total, is_estimated, is_one_year)


def _added(classes: Sequence[Class]) -> list[int]:
    return [at for at, each in enumerate(classes) if not each.not_added]


def _unlike(classes: Sequence[Class]) -> str | None:
    """The heading of a key, such as Currency, which shows that these amounts cannot be added."""
    headings = sorted({heading for each in classes for heading in each.keys})
    for heading in filter(_UNLIKE.search, headings):
        if len({each.keys.get(heading) for each in classes}) > 1:
            return heading
    return None
