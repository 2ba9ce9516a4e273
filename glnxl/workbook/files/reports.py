"""The reports that glnxl wrote in a workbook, each of which stands for its own triangle."""

import re
from dataclasses import dataclass
from pathlib import Path

from glnxl.triangle.search.region import EVERYTHING, CellRange, Region
from glnxl.workbook.files.book import Book, Name
from glnxl.workbook.files.opening import explained

_REPORTS_NAME = re.compile(r"gln_(?:claims|assumptions)(?:_\d+)?")
_HEADING_ROWS = 5
_HEADING = "Options: "  # every sheet of a report says under which options it was made


@dataclass(frozen=True)
class Reports:
    """The defined names of a workbook's reports. There are none if it has no report."""

    names: dict[str, Name]

    @classmethod
    def of(cls, path: Path, book: Book, sheet: str | None, box: CellRange) -> "Reports":
        """Those in this workbook. A place that the user names is read as any other is."""
        if sheet is not None or box != EVERYTHING:
            return cls({})
        with explained(path):
            names = {each.name: each for each in book.names() if each.box and each.scope is None}
        return cls(names if any(map(_REPORTS_NAME.fullmatch, names)) else {})

    def wrote(self, sheet: Region) -> bool:
        """Whether a sheet is a report's, and not one that the user keeps beside it."""
        top = (cell for row in sheet.rows[:_HEADING_ROWS] for cell in row)
        return bool(self.names) and any(str(cell).startswith(_HEADING) for cell in top)

    def claims_on(self, sheet: str) -> Name | None:
        """The name of the report's triangle that this sheet holds, if it holds one."""
        own = (each for each in self.names.values() if each.sheet == sheet)
        return next((each for each in own if each.name.startswith("gln_claims")), None)

    def beside(self, claims: Name, what: str) -> Name | None:
        """Another input of the same report, such as "incurred"."""
        return self.names.get(claims.name.replace("claims", what))
