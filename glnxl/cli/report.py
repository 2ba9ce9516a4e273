"""The commands that write the reserving workbook."""

import shutil
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from glnxl.cli.arguments import ByOrigin, File, Incurred, OptionsText, Pick, Prior, Range, Sheet
from glnxl.errors import GlnError, InputError
from glnxl.output import whole_file

_NO_CHANGE = 1  # the exit status when --prior could not be compared

Output = Annotated[Path | None, typer.Option("--output", "-o", help="The .xlsx file to write.")]
Live = Annotated[
    bool,
    typer.Option("--live", help="Write GLN formulas, which need the add-in, with their results."),
]
Templates = Annotated[
    Path | None, typer.Option("--templates", help="A restyled template, or a folder of them.")
]


def demo(
    output: Output = None,
    options: OptionsText = None,
    close: Annotated[
        bool,
        typer.Option(
            "--close", help="A whole close instead, with incurred, premium and selections."
        ),
    ] = False,
    live: Live = False,
    templates: Templates = None,
) -> None:
    """Write the reserving workbook for the paper's triangle."""
    from glnxl import examples
    from glnxl.analysis.options import options_text

    how: dict[str, Any] = {"live": live, "templates": templates}
    if close:
        book = examples.close()
        how |= {"by_origin": book.by_origin, "incurred": book.incurred}
        cells, title = book.paid, f"{book.title}. {book.source}"
        options = options_text(book.options, options)
    else:
        cells, title = examples.cells(), "XL Group, US casualty (Kuang and Nielsen, 2018)"
    _write(cells, output or Path("glnxl-demo.xlsx"), (), options=options or "", title=title, **how)


def report(
    file: File,
    output: Output = None,
    sheet: Sheet = None,
    range: Range = None,
    triangle: Pick = None,
    incurred: Incurred = None,
    by_origin: ByOrigin = None,
    prior: Prior = None,
    options: OptionsText = None,
    live: Live = False,
    title: Annotated[
        str | None, typer.Option(help="The line under each sheet's heading, such as the class.")
    ] = None,
    booked: Annotated[
        float | None, typer.Option(help="The booked reserve, to find its confidence level.")
    ] = None,
    confidence: Annotated[
        str | None,
        typer.Option(help="The level of the IFRS 17 risk adjustment.", show_default="75%"),
    ] = None,
    quantiles: Annotated[
        str | None, typer.Option(help="The levels to show.", show_default="50% 75% 90% 95% 99.5%")
    ] = None,
    scenario: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help="Options for a row of the What-if sheet. Repeat it."),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Write just this analysis, such as summary. Repeat it."),
    ] = None,
    templates: Templates = None,
) -> None:
    """Write the reserving workbook for a triangle in a file.

    With the last report as --prior, its assumptions and selections are carried over.
    """
    from glnxl.analysis.options import parse_options
    from glnxl.cli.inputs import load_inputs
    from glnxl.workbook import close
    from glnxl.workbook.files.sources import Source, find_source
    from glnxl.workbook.inputs import Inputs
    from glnxl.workbook.prior import prior_from_file
    from glnxl.workbook.roll_forward import carried_options

    reading = parse_options(options).reading
    source = find_source(prior, Source(file, sheet, range, triangle), reading) if prior else None
    last = prior_from_file(source) if source else None
    inputs = replace(last.inputs if last else Inputs(), booked=booked, scenarios=scenario or ())
    if quantiles is not None:
        levels = [_level(level, "--quantiles") for level in quantiles.split() or [""]]
        inputs = replace(inputs, levels=levels)
    if confidence is not None:
        inputs = replace(inputs, confidence=_level(confidence, "--confidence"))
    loaded = load_inputs(
        file,
        parse_options(carried_options(last, options or "")).reading if last else reading,
        sheet=sheet,
        range=range,
        pick=triangle,
        incurred=incurred,
        by_origin=by_origin,
        prior=None if last else prior,
    )
    if loaded.prior:
        last = close.Prior(loaded.prior.cells, loaded.prior.where)
    _write(
        loaded.triangle.cells,
        output or Path(f"{file.stem}-report.xlsx"),
        (*loaded.files.values(), *([source.path] if source else [])),
        sheets=only,
        options=options or "",
        by_origin=loaded.by_origin_cells,
        incurred=loaded.incurred_cells,
        prior=last,
        live=live,
        title=title or loaded.triangle.where,
        inputs=inputs,
        templates=templates,
    )


def templates(
    folder: Annotated[
        Path | None,
        typer.Argument(metavar="FOLDER", help="Omit for your own, which every report then uses."),
    ] = None,
) -> None:
    """Copy the report's template, for you to restyle in Excel."""
    from glnxl.workbook.templates import shipped_template, user_folder

    copy = (folder or user_folder()) / shipped_template().name
    if copy.exists():
        raise InputError(f"There is a template at {copy} already. Edit it, or move it away first.")
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {copy.parent}: {error.strerror}.") from error
    with whole_file(copy) as draft:
        shutil.copyfile(shipped_template(), draft)
    typer.echo(f"Wrote {copy}. Restyle it, and keep its {{{{marks}}}} and sheet names.")


def _level(text: str, flag: str) -> float:
    from glnxl.analysis.arguments import probability

    try:
        return probability(text.strip(",;"))
    except GlnError as error:
        raise InputError(
            f"{flag} takes levels between 0 and 1, such as 0.75 or 75%, and not '{text}'."
        ) from error


def _write(cells: Any, output: Path, sources: tuple[Path, ...], **how: Any) -> None:
    from rich.console import Console

    from glnxl.workbook.report import write_report

    if output.suffix.lower() != ".xlsx":
        raise InputError(f"The report is an .xlsx workbook, and Excel would not open {output}.")
    kept = tuple(path for path in (*sources, how["templates"]) if path)
    with whole_file(output, inputs=kept) as draft, Console(stderr=True).status("") as status:
        written = write_report(cells, draft, starting=status.update, **how)
    said = " ".join(written.problems)
    unsaid = (f"Warning: {warning}" for warning in written.warnings if warning not in said)
    for line in (*unsaid, *written.problems):
        typer.echo(line, err=True)
    typer.echo(f"Wrote {output}.")
    if how.get("prior") and "Change" in written.incomplete:
        typer.echo("glnxl: The change since the last close could not be computed.", err=True)
        raise typer.Exit(_NO_CHANGE)
