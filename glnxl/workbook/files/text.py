"""CSV and other text, in any usual encoding, separator and way of writing numbers."""

import codecs
import csv
import math
import re
from collections.abc import Iterator
from io import StringIO
from itertools import islice, zip_longest
from pathlib import Path

from glnxl.errors import InputError
from glnxl.triangle import Cell, Reading
from glnxl.triangle.cells import error_named
from glnxl.triangle.limits import SIZE_LIMITS, check_cells, is_too_large
from glnxl.triangle.reading.grid import numerals
from glnxl.triangle.search.region import EVERYTHING, CellRange, Region
from glnxl.workbook.files.book import Book

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[\t;,|]*\r?\n?', re.IGNORECASE)
_CODE = re.compile(r"0\d+|\d{16,}")  # as a number it would lose digits


class TextBook(Book):
    def __init__(self, path: Path, reading: Reading) -> None:
        super().__init__([""])
        _check_size(path)
        text = _decoded(path.read_bytes()).lstrip("\ufeff").rstrip("\x1a\x00")
        if "\x00" in text:
            raise InputError(f"{path.name} is no workbook or CSV file, or it is damaged.")
        self._separator, start = find_separator(text)
        text = text[start:]
        self._decimal = reading.decimal
        try:
            self._rows = list(_split(text, self._separator, strict=True))
        except csv.Error:
            self._rows = _despite_quotes(text, self._separator, path.name)

    def region(self, sheet: str, box: CellRange = EVERYTHING) -> Region:
        rows = [row[box.left : box.right + 1] for row in self._rows[box.top : box.bottom + 1]]
        width = max(map(len, rows), default=0)
        check_cells(len(rows), width)
        cells = self._cells({text for row in rows for text in row} | {""})
        padded = [[cells[text] for text in row + [""] * (width - len(row))] for row in rows]
        return Region(padded, box.top, box.left).within(box)

    def _cells(self, texts: set[str]) -> dict[str, Cell]:
        """What each text stands for. One that only its place can explain stays text."""
        plain = {text: _unwrapped(text.strip()) for text in sorted(texts)}
        found = {text: each for text in plain.values() if (each := numerals.numeral(text))}
        mark = self._mark(found)
        return {text: _cell(trimmed, found.get(trimmed), mark) for text, trimmed in plain.items()}

    def _mark(self, found: dict[str, numerals.Numeral]) -> numerals.Mark:
        if self._decimal != "auto":
            return self._decimal
        # A locale that separates with commas has decimal points.
        if self._separator == "," and all(each.point is not None for each in found.values()):
            return "point"
        if mark := numerals.decimal_mark(found):
            return mark
        raise numerals.unclear_mark(numerals.unclear_texts(found))


def _cell(text: str, numeral: numerals.Numeral | None, mark: numerals.Mark) -> Cell:
    is_label = numerals.could_be_month(text) or _CODE.fullmatch(text)
    number = numeral.value(mark) if numeral else None
    if number is None or is_label or math.isinf(number):
        return error_named(text) or text or None
    return number


def as_cells(rows: list[list[Cell]]) -> list[list[Cell]]:
    """The rows with each text that is plainly a whole number as that number."""

    def as_cell(cell: Cell) -> Cell:
        text = _unwrapped(cell.strip()) if isinstance(cell, str) else None
        if text is None:
            return cell
        return _cell(text, numerals.numeral(text) if text.isdecimal() else None, "point")

    known = {cell: as_cell(cell) for cell in {c for row in rows for c in row}}
    return [[known[cell] for cell in row] for row in rows]


def _unwrapped(text: str) -> str:
    """="007" is how a CSV tells Excel to leave a value alone."""
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _check_size(path: Path) -> None:
    """Count without keeping, so that a vast file is refused in little memory."""
    counts = dict.fromkeys(f"\n\r{_SEPARATORS}".encode(), 0)
    with path.open("rb") as file:
        while chunk := file.read(2**20):
            counts = {byte: count + chunk.count(byte) for byte, count in counts.items()}
            feeds, returns, tabs, semicolons, commas, bars = counts.values()
            lines = max(feeds, returns, 1)
            # Commas may be inside numbers, so they count only where nothing else could separate.
            cuts = max(tabs, semicolons, bars)
            if is_too_large(lines, (cuts if cuts >= lines else commas) // lines + 1):
                raise InputError(
                    f"{path.name} is too large: {SIZE_LIMITS}. "
                    "Save the triangle in a file of its own."
                )


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the start of a file shows one."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if encoding is None and 4 * max(even, odd) > len(data[:400]):
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    return encoding


def find_separator(text: str) -> tuple[str, int]:
    """The separator, and where the rows start: after any line that declares it."""
    declared = _DECLARED.match(text)
    return (declared[1], declared.end()) if declared else (_separator(text), 0)


def _decoded(data: bytes) -> str:
    if encoding := wide_encoding(data):
        return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:  # digits are the same in every code page: only a label can suffer
        return data.decode("cp1252", errors="replace")


def _split(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    if separator == " " and re.search(r"\S  +\S", text[:20_000]):
        return _aligned_columns(text.splitlines())
    lines = StringIO(re.sub(r"\r+\n?", "\n", text), newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _despite_quotes(text: str, separator: str, name: str) -> list[list[str]]:
    """A space after a closing quote does no harm, but a quote left open swallows the rows."""
    try:
        if text.count('"') % 2 == 0:
            return list(_split(text, separator))
    except csv.Error:
        pass
    raise InputError(
        f"{name} has a quotation mark that is never closed, or a cell of vast length. "
        "It may be damaged or cut short: save it again."
    )


def _aligned_columns(lines: list[str]) -> Iterator[list[str]]:
    """Cut where every line that holds several numbers has a space."""
    table = [line for line in lines if len(re.findall(r"(?<!\S)\S*\d\S*", line)) > 1]
    used = "".join(
        "x" if "".join(letters).strip() else " " for letters in zip_longest(*table, fillvalue=" ")
    )
    ends = [column.end() for column in re.finditer("x+", used)]
    for line in lines:
        yield [line[start:end] for start, end in zip([0, *ends], [*ends[:-1], None], strict=False)]


def _separator(text: str) -> str:
    """The one that cuts the first lines into the most numbers, less the scraps it leaves."""
    sample = text[:20_000]

    def score(separator: str) -> int:
        try:
            rows = list(islice(_split(sample, separator), 60))
        except csv.Error:
            return -len(sample)
        cells = [cell for row in rows for cell in row]
        numbers = sum(bool(numerals.numeral(cell)) for row in rows if row[1:] for cell in row)
        others = _SEPARATORS.replace(",", "")
        return numbers - 3 * sum(any(other in cell for other in others) for cell in cells)

    present = [separator for separator in _SEPARATORS if separator in sample]
    best = max(present, key=score, default=" ")
    return best if score(best) > 2 else max((best, " "), key=score)
