"""The numbers of a file's triangles, which no option changes.

The search with no options fixes the list. An option such as future=ignored may show one more table
to be a triangle. That table is numbered after the list, by its place among the tables left over.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from glnxl.triangle.limits import MAX_PERIODS
from glnxl.triangle.reading.options import Reading
from glnxl.triangle.reading.reader import is_listing, is_long_table
from glnxl.triangle.search.blocks import labelled_islands, triangles_on
from glnxl.triangle.search.headers import cut_at_headers
from glnxl.triangle.search.region import CellRange, Region
from glnxl.triangle.search.shapes import (
    attempt,
    has_named_columns,
    is_meant_as_triangle,
    layout_options,
)
from glnxl.triangle.search.titles import TitledBlock

_NO_OPTIONS = Reading()


@dataclass(frozen=True)
class Search:
    """What a sheet holds. Only `blocks` depends on the options."""

    blocks: list[TitledBlock]  # the triangles
    listed: list[TitledBlock]  # those that are found with no options
    spare: list[CellRange]  # the other tables of numbers


class Numbered(NamedTuple):
    """A triangle. It has no number if the options cut it from other cells than any table's."""

    sheet: str
    block: TitledBlock
    number: int | None
    is_listed: bool  # it is found with no options too


def search(sheet: Region, reading: Reading) -> Search:
    """The triangles that a sheet shows with no options, and any more that these options show."""
    listed = triangles_on(sheet, _NO_OPTIONS)
    is_taken = any(each.region.box == sheet.box for each in listed)
    parts = [] if is_taken else labelled_islands(sheet)
    tables = [table for part in parts for table in _tables_in(part)]
    spare = [each.box for each in tables if not _touching(each.box, listed)]
    is_list = is_taken and len(sheet.rows) > MAX_PERIODS  # a second search would be slow, and vain
    if is_list or layout_options(reading) == layout_options(_NO_OPTIONS):
        return Search(listed, listed, spare)
    blocks = list(listed)
    for block in triangles_on(sheet, reading):
        touched = _touching(block.region.box, listed)
        if _is_better(block, touched, reading) if touched else _is_new(block, sheet, reading):
            blocks = [*(each for each in blocks if each not in touched), block]
    is_derived = [each.is_derived() for each in blocks]
    blocks = [each for at, each in enumerate(blocks) if all(is_derived) or not is_derived[at]]
    return Search(sorted(blocks, key=lambda each: each.region.box), listed, spare)


def numbered(searches: Mapping[str, Search]) -> list[Numbered]:
    """The triangles of all these sheets, in the order of their numbers."""
    listed = _claims([(sheet, each) for sheet, own in searches.items() for each in own.listed])
    places = [(sheet, each.region.box) for sheet, each in listed]
    places += [(sheet, box) for sheet, own in searches.items() for box in own.spare]
    numbers: dict[str, dict[CellRange, int]] = {sheet: {} for sheet in searches}
    for at, (sheet, box) in enumerate(places):
        numbers[sheet].setdefault(box, at + 1)
    shown = _claims([(sheet, each) for sheet, own in searches.items() for each in own.blocks])
    found = []
    for sheet, each in shown:
        number = _number(each.region.box, numbers[sheet], searches[sheet].blocks)
        found.append(Numbered(sheet, each, number, number is not None and number <= len(listed)))
    return sorted(found, key=lambda each: each.number or len(places) + 1)


def _tables_in(island: Region) -> list[Region]:
    if min(len(island.rows), len(island.rows[0])) < 3 or not is_meant_as_triangle(island):
        return []
    blocks = [each for each in cut_at_headers(island) if len(each.rows) >= 3]
    return blocks if len(blocks) > 1 else [island]


def _claims(found: list[tuple[str, TitledBlock]]) -> list[tuple[str, TitledBlock]]:
    """Link ratios are passed over, unless there is nothing else."""
    return [each for each in found if len(found) == 1 or not each[1].is_derived()] or found


def _number(box: CellRange, numbers: dict[CellRange, int], blocks: list[TitledBlock]) -> int | None:
    if box in numbers:
        return numbers[box]
    places = [place for place in numbers if place.overlaps(box)]
    is_same_table = len(places) == 1 and len(_touching(places[0], blocks)) == 1
    return numbers[places[0]] if is_same_table else None


def _touching(box: CellRange, blocks: list[TitledBlock]) -> list[TitledBlock]:
    return [each for each in blocks if each.region.box.overlaps(box)]


def _is_new(block: TitledBlock, sheet: Region, reading: Reading) -> bool:
    """Under future=ignored any table of numbers reads, even one of results by origin."""
    rows, box = block.region.rows, block.region.box
    with_headings = sheet.within(box._replace(top=box.top - 2))  # they may lie beyond a spacer
    if not has_named_columns(with_headings):
        return True
    return is_listing(rows, reading) or is_long_table(rows, reading)


def _is_better(block: TitledBlock, listed: list[TitledBlock], reading: Reading) -> bool:
    """Whether it reads under the options, and the listed blocks that share its cells do not."""
    if block in listed or any(attempt(each.region, reading) for each in listed):
        return False
    return attempt(block.region, reading) is not None
