"""Calls of worksheet functions that stay honest when the user changes what they depend on.

Excel 2016 and 2019 do not spill, so a table's formula fills a range of fixed size. Beside each
table is a note. It says why if the function fails, or if its table no longer fits the range, and
the table is then blank.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from glnxl import udfs
from glnxl.triangle import Cell, CellError
from glnxl.workbook.engine import formulas as xl
from glnxl.workbook.engine.formulas import Formula, Value
from glnxl.workbook.engine.number_formats import LABEL, NOTE, CellFormat
from glnxl.workbook.engine.page import ReportPage, SheetTable, TableRange
from glnxl.workbook.sheets.run import Function, ReportRun

MISSING = "n/a"
NOT_COMPUTED = "Not computed. "
NO_REASON = (
    "Either an option cannot be read (see Assumptions), or the glnxl add-in is not at work here "
    "(press Relink on its GLN tab)."
)
MISFIT = (
    "This table no longer fits the sheet, because the shape of the triangle or of an input has "
    "changed. Run the report again."
)


def figure(run: ReportRun, function: Function, *arguments: Value) -> Formula:
    """One number, for the total reserve."""
    return xl.if_error(run.ask(function, *arguments), MISSING)


def derived(left: Value, sign: str, right: Value) -> Formula:
    """Arithmetic on figures, either of which may be missing."""
    return xl.if_error(xl.arithmetic(left, sign, right), MISSING)


def reason(
    page: ReportPage, run: ReportRun, failed: Formula, function: Function, *arguments: Value
) -> Formula:
    """Why a function has failed, in its own words. It is only asked if it has."""
    ask = xl.call if failed.value else xl.call_unneeded
    text = xl.if_(failed, ask(udfs.GLN_OPTIONS, run.assumptions, "errors=text"), "")
    wordy = replace(run, assumptions=page.work_text("Options for the reason", text))
    words = wordy.ask(function, *arguments, needed=failed.value)
    return xl.join(NOT_COMPUTED, xl.if_error(words, NO_REASON))


def unless_failed(
    page: ReportPage, run: ReportRun, error: Formula, otherwise: Value = ""
) -> Formula:
    """A remark that gives way to the reason when there is no standard error, or no reserve."""
    failed = xl.compare(error, "=", MISSING)
    return xl.if_(failed, reason(page, run, failed, udfs.GLN_SE), otherwise)


def problems_on(page: ReportPage) -> list[str]:
    """The reasons that the page gives for what it could not compute."""
    cells = (cell for table in page.tables.values() for row in table.rows for cell in row)
    texts = (cell.value for cell in cells if isinstance(cell, Formula) and type(cell.value) is str)
    return list(dict.fromkeys(text for text in texts if text.startswith(NOT_COMPUTED)))


def spread(page: ReportPage, array: Formula, rows: int, columns: int) -> SheetTable:
    """What Excel puts in a range that an array formula fills."""
    result = array.value if isinstance(array.value, list) else [[array.value] * columns] * rows
    cells: list[list[Value]] = [
        [*row, *[xl.NOT_AVAILABLE] * (columns - len(row))] for row in result[:rows]
    ]
    cells += [[xl.NOT_AVAILABLE] * columns for _ in range(rows - len(cells))]
    if not page.live:
        cells = [["" if isinstance(cell, CellError) else cell for cell in row] for row in cells]
    return SheetTable(cells, array=array)


def chart_data(
    page: ReportPage, caption: str, columns: Iterable[Sequence[Formula]]
) -> list[TableRange]:
    """Copies of these columns in which whatever is not a number is a gap."""
    rows: list[list[Value]] = [list(map(xl.plotted, row)) for row in zip(*columns, strict=True)]
    table = page.keep(caption, SheetTable(rows))
    return [table.column(column) for column in range(table.width)]


def body_of(table: SheetTable, column: int) -> list[Formula]:
    """A column without its header and total."""
    return [table.at(row, column) for row in range(1, len(table.rows) - table.total)]


def labels_of(table: SheetTable) -> TableRange:
    """The first column without its header and total."""
    return table.column(0, 1, len(table.rows) - 1 - table.total)


class FunctionTable:
    """A table function's result.

    `headings` are the function's columns, by which the sheets find them, and `rows` is how many
    to expect, header included, should the function fail today. If that number `varies` with the
    options, `rows` is the most there can be. So many `spare` columns may follow the headings.
    """

    def __init__(
        self,
        page: ReportPage,
        run: ReportRun,
        function: Function,
        *arguments: Value,
        headings: Sequence[Cell],
        rows: int,
        varies: bool = False,
        spare: int = 0,
    ) -> None:
        self._page, self._name, self._varies = page, function.__name__, varies
        asked = run.ask(function, *arguments)
        self.headings = list(asked.value[0] if isinstance(asked.value, list) else headings)
        found = page.work(f"{self._name}: rows", xl.rows_in(asked))
        across = page.work(f"{self._name}: columns", xl.columns_in(asked))
        rows = max(found.value, rows) if varies and page.live else found.value or rows
        columns = len(headings) + spare if spare and page.live else len(self.headings)
        self._across, self._always = across, len(headings) if spare else columns

        too_few_or_many = xl.compare(across, "<>", columns)
        if spare:
            too_few = xl.compare(xl.arithmetic(len(headings), "-", across), ">", 0)
            too_few_or_many = xl.either(xl.compare(across, ">", columns), too_few)
        misfit = xl.either(xl.compare(found, ">" if varies else "<>", rows), too_few_or_many)
        failed = xl.compare(found, "=", 0)
        why = reason(page, run, failed, function, *arguments)
        note = xl.if_(failed, why, xl.if_(misfit, MISFIT, ""))
        self.note = page.keep(f"{self._name}: note", SheetTable([[note]])).at(0, 0)
        sound = xl.compare(self.note, "=", "")
        self.count = page.work(f"{self._name}: rows shown", xl.if_(sound, found, 0))
        self.table = spread(page, xl.if_(sound, xl.if_error(asked, MISSING), ""), rows, columns)

    def column(self, heading: str) -> int:
        """The place of the column with this heading."""
        return self.headings.index(heading)

    def formats(self, usual: CellFormat, others: Mapping[str, CellFormat]) -> list[CellFormat]:
        """For each column: a label first, and then `usual` unless `others` names it."""
        return [LABEL, *(others.get(str(heading), usual) for heading in self.headings[1:])]

    def shown(self, kinds: Sequence[CellFormat], *, total: bool = False) -> SheetTable:
        """The function's own table, for one whose size does not vary."""
        self.table.kinds, self.table.total = kinds, total
        return self.table

    def hidden(self) -> "FunctionTable":
        """Send the function's own table to the workings, for other cells to read."""
        self._page.work_table(self._name, self.table)
        return self

    def cell(self, row: int, column: int, last: int = 0) -> Formula:
        """Empty where the table has ended, or has reached its `last` rows."""
        cell = self.table.at(row, column)
        if column >= self._always:
            cell = xl.if_(xl.compare(self._across, ">", column), cell, "")
        return xl.if_(xl.compare(self.count, ">", row + last), cell, "") if self._varies else cell

    def from_end(self, column: int, back: int = 0) -> Formula:
        """A cell of the last row, or of one so many before it."""
        row = xl.arithmetic(self.count, "-", back) if back else self.count
        cell = xl.index(self.table.column(column).term(), row)
        return xl.if_(xl.compare(self.count, ">", back), cell, "")

    def view(
        self, kinds: Sequence[CellFormat], *, total: bool = False, last: int = 0
    ) -> SheetTable:
        """A hidden table, less its `last` rows, or with its total kept at the foot."""
        columns = range(self.table.width)
        last += total
        rows: list[list[Value]] = [
            [self.cell(row, column, last) for column in columns]
            for row in range(len(self.table.rows) - last)
        ]
        if total:
            rows.append([self.from_end(column) for column in columns])
        return SheetTable(rows, kinds, total=total)

    def opening_rows(
        self, kinds: Sequence[CellFormat], count: int, summed: Sequence[str], *, total: bool
    ) -> SheetTable:
        """A hidden table's first `count` periods, and then a row that adds up some columns of the
        later ones. A tail curve runs on for a hundred periods."""
        table = self.view(kinds, total=total)
        end = len(table.rows) - total
        if end <= count + 1:
            return table
        later = xl.compare(self.count, ">", count + 1 + total)
        row: list[Value] = [xl.if_(later, "Later", ""), *[None] * (table.width - 1)]
        for column in map(self.column, summed):
            rest = xl.sum_(self.table.column(column, count + 1).term())
            if total:
                rest = xl.arithmetic(rest, "-", self.from_end(column))
            row[column] = xl.if_(later, rest, "")
        table.rows[count + 1 : end] = [row]
        return table

    def columns(
        self, headings: Sequence[str], kinds: Sequence[CellFormat], *, total: bool = True
    ) -> SheetTable:
        """Some columns of a hidden table whose size does not vary."""
        places = list(map(self.column, headings))
        body = range(1, len(self.table.rows))
        rows: list[list[Value]] = [[self.table.at(row, j) for j in places] for row in body]
        return SheetTable([list(headings), *rows], kinds, total=total)

    def put(self, place: str, table: SheetTable) -> SheetTable:
        """Fill a place with a table made from this one, and its note with the reason."""
        self._page.put(f"{place}.note", self.note, NOTE)
        return self._page.put_table(place, table)
