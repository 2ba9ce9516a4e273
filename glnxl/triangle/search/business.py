"""A class of business, as it is found in a range or a file."""

from dataclasses import dataclass

from glnxl.errors import GlnError
from glnxl.triangle.cells import Grid


@dataclass(frozen=True)
class Class:
    """One triangle's cells, or why there are none. `keys` name it, by their headings."""

    keys: dict[str, str]
    cells: Grid | GlnError
    incurred: Grid | GlnError | None = None  # the incurred triangle of the same business
    by_origin: Grid | None = None  # its premium
    options: str = ""  # its own, to be laid over those of all classes
    title: str = ""  # the words above it, which need not be among its keys
    is_total: bool = False  # of other classes
    not_added: str = ""  # why a total across classes must leave it out, if it must
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """Its keys, for a message."""
        return ", ".join(filter(None, self.keys.values()))
