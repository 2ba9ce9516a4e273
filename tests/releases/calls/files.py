"""`glnxl forecast` and `glnxl portfolio`, on the tests' files and on other families' cells."""

from pathlib import Path

from glnxl import examples
from tests.releases.calls import blocks, listings, long_tables, xyz
from tests.releases.calls.call import Call, combinations
from tests.releases.trees import CHECKOUT
from tests.triangle.saved import saved

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
EXAMPLES = Path(examples.__file__).parent
FOLDERS = (CHECKOUT / "tests" / "data", CHECKOUT / "tests" / "workbook" / "report", EXAMPLES)
# The odp model shows a misreading even where a correction to the default model would excuse it.
RUNS = (("forecast", "gln"), ("forecast", "odp"), ("portfolio", "odp"))


def calls(size, scratch, folders):
    """Both trees read the same files, so a file need not exist in the older one."""
    for folder in (each.resolve() for each in (*FOLDERS, *folders)):
        for path in sorted(folder.rglob("*")):
            if path.suffix.lower() in SUFFIXES:
                name = path.relative_to(folder.parent).as_posix()
                for command, model in RUNS:
                    yield _command(f"{name} {model}", command, path, "--options", f"model={model}")
    yield from _with_flags()
    yield from _saved_cells(size, scratch)


def _command(name, command, *arguments):
    return Call(f"files/{name}: {command}", command, (*map(str, arguments), "--csv"))


def _with_flags():
    casualty, paid = EXAMPLES / "xl_casualty.csv", EXAMPLES / "xyz_paid.csv"
    close = ("--incurred", EXAMPLES / "xyz_incurred.csv")
    close += ("--by-origin", EXAMPLES / "xyz_by_origin.csv")
    classes = (casualty, EXAMPLES / "taylor_ashe.csv", "--options", "model=mack")
    yield _command("by calendar", "forecast", casualty, "--by", "calendar", "-p", "75%", "-p", 0.9)
    yield _command("by development", "forecast", casualty, "--by", "development")
    yield _command("a range", "forecast", casualty, "--range", "A1:K21", "--options", "model=mack")
    yield _command("a close", "forecast", paid, *close, "--options", "model=mack")
    yield _command("two files", "portfolio", *classes, "-p", 0.75)
    yield _command("two files, correlated", "portfolio", *classes, "--correlation", "25%")


def _saved_cells(size, scratch):
    """A file goes through the search for a triangle, which a range given to a formula skips."""
    commands = {"GLN_FORECAST": "forecast", "GLN_PORTFOLIO": "portfolio"}
    for family in (blocks, long_tables, listings, xyz):
        formulas = [call for call in family.calls(min(size, 1)) if call.function in commands]
        chosen = combinations(formulas, (".csv", ".xlsx"), sample=150 * size)
        for number, (call, suffix) in enumerate(chosen):
            path = saved(scratch / f"{call.family} {number}{suffix}", {"Data": call.arguments[0]})
            name = f"{call.name.rpartition(':')[0]} as {suffix}"
            options = call.named_arguments()["options"]
            yield _command(name, commands[call.function], path, "--options", options)
