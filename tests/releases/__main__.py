"""Check that whatever a release answered, the checkout still answers in the same way."""

import argparse
import re
import sys
import tempfile
from pathlib import Path

from tests.releases import trees
from tests.releases.calls import FAMILIES, all_calls
from tests.releases.calls.call import formula
from tests.releases.report import report


def main(arguments=None):
    """Returns the exit status: 1 for a break. It exits with 2 if it cannot compare."""
    parser = _parser()
    flags = parser.parse_args(arguments)
    if not flags.size > 0:
        parser.error("--size must be above zero.")
    for folder in flags.files:
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder.")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            sources = [trees.source_of(name, scratch) for name in (flags.commit, flags.new)]
            calls = all_calls(flags.family or FAMILIES, flags.size, Path(scratch), flags.files)
            calls = [call for call in calls if flags.only.search(call.name)]
            if not calls:
                parser.error(f"No call's name matches {flags.only.pattern}.")
            print(f"Making {len(calls):,} calls of {flags.commit} and of {flags.new}.", flush=True)
            then, now = trees.answers(sources, [formula("version", "GLN_VERSION"), *calls])
        except trees.TreeError as error:
            parser.error(str(error))
    [[version]] = then[0]["table"]
    return int(report(calls, then[1:], now[1:], version, flags.examples) > 0)


def _parser():
    parser = argparse.ArgumentParser(prog="python -m tests.releases", description=__doc__)
    add = parser.add_argument
    add("commit", help="the release: a commit, tag or branch, or a folder that holds glnxl")
    add("--new", default=str(trees.CHECKOUT), help="a commit or folder, in place of the checkout")
    add("--family", action="append", choices=FAMILIES, help="only these calls; may repeat")
    add("--only", default="", type=_pattern, metavar="REGEX", help="the calls whose names match")
    add("--examples", type=int, default=3, metavar="N", help="shown for each group (default 3)")
    add("--size", type=float, default=1, metavar="N", help="scales each sample, as in 0.1 or 5")
    add(
        "--files",
        type=Path,
        action="append",
        default=[],
        metavar="FOLDER",
        help="more spreadsheets for the family of files; may repeat",
    )
    return parser


def _pattern(text):
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from error


if __name__ == "__main__":
    sys.exit(main())
