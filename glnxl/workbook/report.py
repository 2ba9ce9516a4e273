"""The reserving workbook. The ribbon and the command line both write it through `write_report`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from glnxl.triangle import Grid
from glnxl.workbook.close import CloseInputs, Prior
from glnxl.workbook.contents import FILLERS, SHEETS, by_purpose, choose_sheets, sheets_of
from glnxl.workbook.engine.layout import lay_out
from glnxl.workbook.engine.page import ReportPage
from glnxl.workbook.engine.writer import write_workbook
from glnxl.workbook.inputs import NAMES, Inputs, tagged_sheet
from glnxl.workbook.roll_forward import roll_forward
from glnxl.workbook.sheets.assumptions import put_heading
from glnxl.workbook.sheets.function_tables import problems_on
from glnxl.workbook.sheets.remarks import warnings_of
from glnxl.workbook.sheets.run import start_run
from glnxl.workbook.templates import load_templates
from glnxl.workbook.too_large import long_copies, slow_models, slow_sheets

__all__ = ["NAMES", "SHEETS", "Inputs", "Report", "sheet_names", "write_report"]


@dataclass(frozen=True)
class Report:
    """What was written."""

    sheets: list[str]
    triangle_name: str  # the defined name that live formulas take the triangle from
    options_name: str
    problems: list[str]  # what could not be computed, as the sheets say it
    warnings: Sequence[str] = ()  # as on the Summary, gravest first
    incurred_name: str = ""  # empty if there is no incurred triangle
    incomplete: Sequence[str] = ()  # the sheets on which something could not be computed


def write_report(
    cells: Grid,
    path: Path,
    *,
    sheets: Sequence[str] | None = None,
    options: str = "",
    by_origin: Grid | None = None,
    incurred: Grid | None = None,
    prior: Prior | None = None,
    live: bool = False,
    title: str = "",
    tag: str = "",
    embed: bool = True,
    joining: bool = False,
    inputs: Inputs | None = None,
    templates: Path | None = None,
    starting: Callable[[str], object] = lambda sheet: None,
) -> Report:
    """Write the analyses named in `sheets`, or all, with the sheets that hold their inputs.

    A `prior` report's assumptions, inputs and selections are carried over, under those given here.
    A `tag` such as "2" follows every sheet name and defined name, so that two reports can share a
    workbook. Unless the triangles are to be embedded, the caller points their names at them. Sheets
    that are `joining` an earlier report bring no inputs, and the caller points every name.
    Unreadable cells or options raise InputError; what cannot be computed is said on its sheet.
    """
    inputs = inputs or replace(prior.inputs if prior else Inputs(), scenarios=())
    close = CloseInputs(cells, options, by_origin, incurred, inputs)
    if prior:
        close = roll_forward(close, prior)
    names = choose_sheets(close, sheets, live=live, embed=embed, joining=joining)
    close, names = _within_reach(close, names, live=live, by_name=bool(sheets))
    title = title.encode(errors="replace").decode()  # a file's name need not be valid text
    run = start_run(
        close, title=title, tag=tag, sheets=by_purpose(names), left_out=slow_models(close)
    )
    looks = load_templates(templates)
    layouts = {}
    troubled: dict[str, list[str]] = {}
    for name in names:
        starting(name)
        page = ReportPage(live)
        put_heading(page, run)
        FILLERS[name](page, run)
        for problem in problems_on(page):
            troubled.setdefault(problem, []).append(name)
        layouts[tagged_sheet(name, tag)] = lay_out(looks.sheets[name.lower()], page)
    defined = {name for layout in layouts.values() for name in layout.page.names}
    unset = [name for name in run.shared_names() if name not in defined and (live or not embed)]
    starting("Saving")
    write_workbook(path, layouts, looks.palette, title, unset)
    return Report(
        list(layouts),
        str(run.claims),
        str(run.assumptions),
        [f"{', '.join(names)}: {problem}" for problem, names in troubled.items()],
        warnings_of(run),
        str(run.incurred or ""),
        [name for name in names if any(name in each for each in troubled.values())],
    )


def sheet_names(analyses: Sequence[str] | None = None, tag: str = "") -> list[str]:
    """Every sheet that these analyses may add to a workbook which already holds the triangles."""
    return [tagged_sheet(name, tag) for name in sheets_of(analyses)]


def _within_reach(
    close: CloseInputs, names: list[str], *, live: bool, by_name: bool
) -> tuple[CloseInputs, list[str]]:
    """Leave out what would take minutes, unless it was asked for by name, and say so."""
    slow = [] if by_name else [name for name in names if name in slow_sheets(close)]
    copies = long_copies(close, names, live=live)
    cautions = list(close.cautions)
    if slow:
        cautions.append(
            f"These sheets would take minutes, and are left out: {', '.join(slow)}. Ask for one "
            "by its own button, or with --only."
        )
    if copies:
        cautions.append(f"These copies of your cells are too long to keep: {', '.join(copies)}.")
    kept = [name for name in names if name not in (*slow, *copies)]
    return replace(close, cautions=cautions), kept
