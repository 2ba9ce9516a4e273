"""A listing or long table in a text file, read as it streams by, so that millions of rows fit."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from glnxl.errors import InputError
from glnxl.triangle import Cell, Grid, Reading
from glnxl.triangle.reading.grid.numerals import Mark, numeral
from glnxl.triangle.reading.listing.listing import find_listing
from glnxl.triangle.reading.long_table.condensed import Condensed, find_condenser
from glnxl.triangle.reading.options import Role
from glnxl.triangle.reading.table.body import BATCH
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.columns import TITLE_ROWS, Table
from glnxl.triangle.search import Class
from glnxl.triangle.search.keyed import keyed_classes, listed_classes
from glnxl.workbook.files.opening import explained
from glnxl.workbook.files.text import as_cells, find_separator, wide_encoding

Progress = Callable[[float], object]  # takes the share of the file that has been read
Found = TypeVar("Found")

MAX_ROWS = 20_000_000
_SAMPLE_BYTES = 2**21
_SAMPLE_ROWS = 180
_LONG_FILE = 2**19  # bytes; a shorter long table is read whole as quickly


def classes_in_text_listing(
    path: Path,
    keys: Sequence[str] | None,
    reading: Reading,
    role: Role = "paid",
    progress: Progress | None = None,
    incurred_heading: str = "",
) -> list[Class]:
    """The summaries of a listing, as `listed_classes` gives them; none for most other files.

    If classes are wanted, those of a long table that `condensed_text` takes come too.
    """

    def summaries(text: _Text) -> list[Class]:
        if not (listing := find_listing(text.sample, reading, role, incurred_heading)):
            return []
        listing = replace(listing, mark=listing.mark or text.usual_mark([listing.amount]))
        rows = text.rows(listing.table, progress)
        return listed_classes(rows, listing, keys, reading, path.name, role=role)

    classes = _streamed(path, summaries)
    if not classes and keys is not None and (short := condensed_text(path, reading, progress)):
        return keyed_classes(short.cells, keys, reading)
    return classes or []


def condensed_text(path: Path, reading: Reading, progress: Progress | None) -> Condensed | None:
    """A very long table under `repeats=sum`, as a short one. None for any other file."""

    def condensed(text: _Text) -> Condensed | None:
        if not (condenser := find_condenser(text.sample, reading)):
            return None
        condenser = replace(condenser, mark=condenser.mark or text.usual_mark(condenser.amounts))
        rows, above = text.rows(condenser.table, progress), text.sample[: condenser.table.first_row]
        return condenser.condense(rows, above, reading, path.name)

    if reading.repeats != "sum" or not path.is_file() or path.stat().st_size < _LONG_FILE:
        return None
    short = _streamed(path, condensed)
    return short and short._replace(cells=as_cells(short.cells))


def sample_of_text(path: Path) -> Grid | None:
    """The first rows of a text file and some from further down. None for a workbook."""
    return _streamed(path, lambda text: text.sample)


def _streamed(path: Path, read: "Callable[[_Text], Found]") -> Found | None:
    """What `read` makes of a text file, in the encoding that the whole file turns out to have."""
    if not path.is_file():
        return None
    with explained(path):
        with path.open("rb") as file:
            start = file.read(_SAMPLE_BYTES)
        wide = wide_encoding(start)
        try:
            text = _sampled(path, start, wide or "utf-8-sig")
            return read(text) if text else None
        except UnicodeDecodeError:  # digits are the same in every code page
            text = _sampled(path, start, wide or "cp1252", errors="replace")
            return read(text) if text else None


@dataclass(frozen=True)
class _Text:
    path: Path
    encoding: str
    errors: str
    separator: str
    declares_separator: bool
    sample: list[list[str]]

    def usual_mark(self, amounts: list[Column]) -> Mark | None:
        """A locale that separates with commas has decimal points."""
        numerals = (numeral(str(cell)) for column in amounts for cell in column.cells)
        has_points = all(each is None or each.point is not None for each in numerals)
        return "point" if self.separator == "," and has_points else None

    def rows(self, table: Table, progress: Progress | None) -> Iterator[Sequence[Cell]]:
        """Every row under the headings."""
        return chain.from_iterable(self._batches(table.first_row, self._width(table), progress))

    def _width(self, table: Table) -> int:
        """The most cells that a row may have."""
        body = [row for row in self.sample[table.first_row :] if row]
        width = Counter(map(len, body)).most_common(1)[0][0]
        if not table.is_headed:
            return width
        # More cells than headings are only for a separator at each end.
        headed = len(self.sample[table.first_row - 1])
        return headed if any(any(row[headed:]) for row in body) else max(headed, width)

    def _batches(
        self, done: int, width: int, progress: Progress | None
    ) -> Iterator[list[list[str]]]:
        size = self.path.stat().st_size
        with (
            self.path.open("rb") as raw,
            io.TextIOWrapper(raw, self.encoding, self.errors, "") as file,
        ):
            if self.declares_separator:
                file.readline()
            reader = csv.reader(file, delimiter=self.separator, skipinitialspace=True, strict=True)
            rows = islice(reader, done, None)
            try:
                while batch := list(islice(rows, BATCH)):
                    self._check(batch, done, width)
                    yield batch
                    done += len(batch)
                    if progress:
                        progress(raw.tell() / size)
            except csv.Error as error:
                raise InputError(
                    f"{self.path.name} has a stray quotation mark, on or before line "
                    f"{reader.line_num:,}. It may be damaged or cut short: save it again."
                ) from error

    def _check(self, batch: list[list[str]], done: int, width: int) -> None:
        if done > MAX_ROWS:
            raise InputError(
                f"{self.path.name} is too large: the limit for a listing is {MAX_ROWS:,} rows. "
                "Save each class in a file of its own."
            )
        if max(map(len, batch)) > width:
            at = next(at for at, row in enumerate(batch) if len(row) > width)
            raise InputError(
                f"Row {done + at + 1:,} of {self.path.name} has {len(batch[at])} cells, and the "
                f"table has {width} columns. A number or a text that holds "
                f"{self.separator!r} must stand in quotation marks."
            )


def _sampled(path: Path, start: bytes, encoding: str, errors: str = "strict") -> _Text | None:
    """The file as its start shows it, unless that is no text with separators."""
    text = start.decode(encoding, "replace" if len(start) == _SAMPLE_BYTES else errors)
    if "\x00" in text or start.startswith(b"PK") or max(map(text.count, "\r\n")) < 3:
        return None
    separator, first = find_separator(text)
    rows = _sample_rows(text[first:], separator, is_whole=len(start) < _SAMPLE_BYTES)
    return None if separator == " " else _Text(path, encoding, errors, separator, first > 0, rows)


def _sample_rows(text: str, separator: str, *, is_whole: bool) -> list[list[str]]:
    """The first rows, and some from all through the text."""
    lines = io.StringIO(text, newline="")
    try:
        rows = list(
            islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), TITLE_ROWS)
        )
        rest = lines.readlines()[: None if is_whole else -1]
        for line in rest[:: len(rest) // _SAMPLE_ROWS + 1]:
            rows += csv.reader([line], delimiter=separator, skipinitialspace=True)
    except csv.Error:
        return []
    return rows
