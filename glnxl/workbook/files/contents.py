"""The triangles that a workbook holds, and the choice of one by its number or title."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from glnxl.errors import GlnError, InputError
from glnxl.triangle import Grid, Reading, quoted, read_triangle
from glnxl.triangle.reading.labels.headings import measure_of
from glnxl.triangle.search.keyed import keyed_classes
from glnxl.triangle.search.numbering import Search, numbered, search
from glnxl.triangle.search.region import EVERYTHING, CellRange, Region, address
from glnxl.triangle.search.titles import TitledBlock, titled
from glnxl.workbook.files.book import NOT_CALCULATED, Book
from glnxl.workbook.files.places import listed, regions
from glnxl.workbook.files.reports import Reports

_TITLE_WIDTH = 60


@dataclass(frozen=True)
class Entry:
    """A triangle in a workbook. Its `number` is the same under any options."""

    sheet: str
    block: TitledBlock
    number: int | None = 1
    is_listed: bool = True  # it is found with no options too

    @property
    def names(self) -> tuple[str, ...]:
        """What a user may call it."""
        return self.sheet, self.block.title

    @property
    def cells(self) -> Grid:
        """With the sheet's name on top, if that alone says that they are case reserves."""
        is_told = measure_of(self.sheet) == "case" and not measure_of(self.block.title)
        return (replace(self.block, above=self.sheet) if is_told else self.block).cells

    @property
    def flags(self) -> str:
        """Its place, as the command line takes it."""
        sheet = self.sheet if self.sheet.isalnum() else f'"{self.sheet}"'
        return f"{f'--sheet {sheet} ' if self.sheet else ''}--range {self.block.region.box}"


def find_entries(
    path: Path, book: Book, sheet: str | None, box: CellRange, reading: Reading
) -> list[Entry]:
    """The triangles in a place. A lone sheet with none is given whole, for the reader to refuse."""
    visible = [name for name in book.sheets if name not in book.hidden] or book.sheets
    sheets = visible if sheet is None else [sheet]
    reports = Reports.of(path, book, sheet, box)
    searches: dict[str, Search] = {}
    used: list[Entry] = []
    for name, region in regions(path, book, sheets, box):
        # Only a lone sheet is needed again.
        used.append(Entry(name, TitledBlock(Region([])) if used else titled(region, region, [])))
        if len(sheets) == 1 and box != EVERYTHING:
            break
        searches[name] = search_sheet(name, region, box, reports, reading)
    found = [Entry(*each) for each in numbered(searches)]
    usual = [each for each in found if each.is_listed]
    if len(usual) == 1 < len(found) and _has_classes(usual[0]):
        return usual  # the numbers are those of its classes, as they are with no options
    if found or len(used) == 1:
        return found or used
    hidden = f" These are hidden: {listed(sorted(book.hidden))}." if book.hidden else ""
    if not used:
        place = f"Sheet {sheet} of {path.name}" if sheet else path.name
        raise InputError(f"{place} is empty{'' if box == EVERYTHING else f' in {box}'}.{hidden}")
    raise InputError(
        f"No triangle was found in {path.name}. Name its place with --sheet and --range. "
        f"The sheets are: {listed(sheets)}.{hidden}"
    )


def _has_classes(entry: Entry) -> bool:
    try:
        return len(keyed_classes(entry.block.region.rows, (), Reading())) > 1
    except GlnError:  # it is a long table or a listing, and needs an option
        return True


def search_sheet(
    name: str, region: Region, box: CellRange, reports: Reports, reading: Reading
) -> Search:
    """A sheet's triangles. A range is one at most, and a report has only the one it was made of."""
    if reports.wrote(region):
        claims = reports.claims_on(name)
        cells = region.within(claims.box) if claims and claims.box else Region([])
        blocks = [TitledBlock(cells)] if cells.rows else []
        return Search(blocks, blocks, [])
    found = search(region, reading)
    if box == EVERYTHING:
        return found
    whole = [titled(region, region, [])]
    spare = [] if found.listed else [region.box]
    return Search(whole if found.blocks else [], whole if found.listed else [], spare)


def matches(
    pick: str, names: Sequence[Sequence[str]], numbers: Sequence[int | None] = ()
) -> list[int]:
    """Those meant by their number, by one of their names, or failing that by words of them.

    They are numbered from 1, unless `numbers` says otherwise.
    """
    wanted, numbers = pick.casefold().split(), numbers or range(1, len(names) + 1)
    if pick.strip().isdecimal() and int(pick) in numbers:
        return [at for at, number in enumerate(numbers) if number == int(pick)]
    spelt = [[name.casefold().split() for name in each] for each in names]
    texts = [" ".join(each).casefold() for each in names]
    for found in (
        [at for at, each in enumerate(spelt) if wanted in each],
        [at for at, text in enumerate(texts) if set(wanted) <= set(text.replace(",", " ").split())],
    ):
        if found:
            return found
    is_number = pick.strip().isdecimal()
    return [at for at, text in enumerate(texts) if not is_number and all(w in text for w in wanted)]


def choose(
    path: Path,
    pick: str | None,
    names: Sequence[Sequence[str]],
    lines: Sequence[tuple[str, str]],
    numbers: Sequence[int | None] = (),
) -> int:
    """The one that is picked, or else an error that lists them by their titles and places."""
    numbers = numbers or range(1, len(names) + 1)
    found = matches(pick, names, numbers) if pick else list(range(len(names)))
    if len(found) == 1:
        return found[0]
    if not pick:
        problem = (
            f"{path.name} holds {len(names)} triangles. Take them all with glnxl portfolio, or"
        )
        first = next(filter(None, numbers), None)
        way = f"its number or title, as in --triangle {first}" if first else "its title or place"
        problem += f" choose one by {way}:"
    elif found:
        problem = f"{quoted(pick)} fits {len(found)} triangles in {path.name}. Give its number:"
    else:
        problem = (
            f"{path.name} has no triangle {quoted(pick)}. Give one of these, by number or title:"
        )
    titles = {at: _shortened(lines[at][0]) for at in found or range(len(names))}
    width = max(map(len, titles.values()))
    listing = [
        f"{numbers[at] or '':4}  {title:{width}}  {lines[at][1]}".rstrip()
        for at, title in titles.items()
    ]
    raise InputError("\n".join([problem, *listing]))


def _shortened(title: str) -> str:
    title = "".join(letter if letter.isprintable() else " " for letter in title)
    return title if len(title) <= _TITLE_WIDTH else f"{title[: _TITLE_WIDTH - 3]}..."


def choose_entry(path: Path, entries: list[Entry], pick: str | None) -> Entry:
    """The triangle that is picked, or the only one. Options add none to a list of several."""
    usual = [each for each in entries if each.is_listed]
    if len(usual) > 1 and (not pick or _picked(pick, usual) or not _picked(pick, entries)):
        entries = usual
    lines = [(each.block.title or each.sheet or "(no title)", each.flags) for each in entries]
    names, numbers = [each.names for each in entries], [each.number for each in entries]
    return entries[choose(path, pick, names, lines, numbers)]


def _picked(pick: str, entries: list[Entry]) -> list[int]:
    return matches(pick, [each.names for each in entries], [each.number for each in entries])


def check_calculated(sheet: str, region: Region, reading: Reading) -> None:
    """Refuse a formula with no stored result, unless it lies outside the amounts."""
    width = len(region.rows[0])
    lacking = [
        row * width + column
        for row, cells in enumerate(region.rows)
        for column, cell in enumerate(cells)
        if cell is NOT_CALCULATED
    ]
    if not lacking:
        return
    try:
        amounts = read_triangle(region.rows, reading).source.amounts
        if amounts is not None:
            lacking = sorted(set(lacking) & set(amounts.ravel().tolist()))
    except GlnError:
        pass
    if lacking:
        row, column = divmod(lacking[0], width)
        raise InputError(
            f"Cell {address(region.top + row, region.left + column)} of sheet {sheet} is a formula "
            "with no stored result, as when a program writes the file. Open the workbook in "
            "Excel, let it calculate, and save it."
        )
