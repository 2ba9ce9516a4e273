"""The calls that two trees are compared on: a module for each family."""

from tests.releases.calls import (
    blocks,
    files,
    functions,
    listings,
    long_tables,
    python,
    schedule_p,
    xyz,
)

_OF_CELLS = {
    "functions": functions.calls,
    "python": python.calls,
    "blocks": blocks.calls,
    "long_tables": long_tables.calls,
    "listings": listings.calls,
    "xyz": xyz.calls,
    "schedule_p": schedule_p.calls,
}
FAMILIES = (*_OF_CELLS, "files")


def all_calls(families, size, scratch, folders):
    """These families' calls, with each sample scaled by `size`.

    The family of files writes some in `scratch`, and also reads those in `folders`.
    """
    for family in dict.fromkeys(families):
        if family == "files":
            yield from files.calls(size, scratch, folders)
        else:
            yield from _OF_CELLS[family](size)
