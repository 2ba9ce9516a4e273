"""A class of business, as it is found in a range or a file."""

from dataclasses import dataclass, field

from glnxl.errors import GlnError
from glnxl.triangle.cells import Cell, Grid


@dataclass(frozen=True)
class Class:
    """One triangle's cells, or why there are none. `keys` name it, by their headings."""

    keys: dict[str, str]
    cells: Grid | GlnError
    incurred: Grid | GlnError | None = None  # the incurred triangle of the same business
    by_origin: Grid | None = None  # its premium and selections, under one row of headings
    options: str = ""  # its own, to be laid over those of all classes
    title: str = ""  # the words above it, which need not be among its keys
    is_total: bool = False  # of other classes
    not_added: str = ""  # why a total across classes must leave it out, if it must
    warnings: tuple[str, ...] = ()
    is_from_long_table: bool = False  # whose other columns are accounted for below
    # Why a column of its table does not give one value for each origin, by its by_origin heading.
    conflicts: dict[str, str] = field(default_factory=dict)
    # The headings of premium, incurred or reserves that are not taken.
    passed_over: tuple[str, ...] = ()
    # The headings of selections that are not taken, such as "Reserving method".
    unknown_choices: tuple[str, ...] = ()
    stray_headings: tuple[str, ...] = ()  # of tables by origin elsewhere on its sheet

    @property
    def columns(self) -> dict[str, dict[Cell, Cell]]:
        """Each column of `by_origin` by its heading, and its cells by origin."""
        header, *rows = self.by_origin or [[]]
        return {
            str(name): {row[0]: row[at] for row in rows} for at, name in enumerate(header) if at
        }

    @property
    def name(self) -> str:
        """Its keys, for a message."""
        return ", ".join(filter(None, self.keys.values()))
