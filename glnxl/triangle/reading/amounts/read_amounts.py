"""From a layout and the numbers in it to a Triangle."""

from dataclasses import replace

import numpy as np

from glnxl.errors import InputError
from glnxl.triangle.reading.amounts import blanks
from glnxl.triangle.reading.amounts.cumulative_or_incremental import both_forms, decide_form
from glnxl.triangle.reading.amounts.form_evidence import evident_form
from glnxl.triangle.reading.amounts.measure import Premium, check_measure, in_money, unit_as_written
from glnxl.triangle.reading.grid.cell_arrays import Sheet
from glnxl.triangle.reading.layout.cell_checks import LARGEST, refuse_cell
from glnxl.triangle.reading.layout.find_layout import Layout
from glnxl.triangle.reading.options import Reading, Role
from glnxl.triangle.triangle import Triangle


def read_amounts(
    sheet: Sheet, layout: Layout, reading: Reading, role: Role, premium: Premium | None
) -> Triangle:
    """Decide what the amounts are, and what their zeros and blanks mean."""
    frame, block, values = layout.frame, layout.block, sheet.at(layout.cells)
    sizes = np.abs(values)
    if (largest := np.fmax.reduce(sizes, axis=None)) > LARGEST:
        origin, development = np.argwhere(sizes > LARGEST)[0]
        raise refuse_cell(
            sheet, layout.cells[origin, development], frame.cell_name(origin, development)
        )
    notes, warnings = list[str](), check_measure(values, block.headings, reading, role)
    unit = unit_as_written(sheet, layout, reading)
    decision = decide_form(values, block.titles, reading, role)
    if block.if_cumulative and decision.form == "cumulative":
        raise InputError(block.if_cumulative)
    if layout.by_calendar and not block.top and decision.form == "incremental":
        _refuse_mirror_image(sheet, layout, reading)
    if np.count_nonzero(sizes > 0) + len(frame.future_cells[0]) < values.size:
        blanks.read_zeros(sheet, layout, values, decision.form, notes, warnings)
        blanks.read_blanks(layout, values, decision.form, reading, notes, warnings)
    source = frame.source
    increments, cumulative = both_forms(values, decision.form)
    triangle = replace(
        frame,
        increments=increments,
        cumulative=cumulative,
        form=decision.form,
        source=replace(
            source,
            decision=decision,
            told=(*source.told, *notes),
            assumed=(*source.assumed, *warnings),
        ),
        premium=None if layout.premium is None else sheet.at(layout.premium),
    )
    if reading.blanks == "future":
        triangle = blanks.each_from_its_own_age(triangle)
    return in_money(triangle, unit, largest, block.headings, premium)


def _refuse_mirror_image(sheet: Sheet, layout: Layout, reading: Reading) -> None:
    """Totals that develop from right to left have the shape of increments by calendar period."""
    mirrored = sheet.at(layout.block.index)[:, ::-1]
    if reading.amounts == "auto" and evident_form(mirrored) == "cumulative":
        raise InputError(
            "These could be cumulative amounts that develop from right to left. If so, select "
            "their development labels too. If each column is a calendar period, set "
            "amounts=incremental."
        )
