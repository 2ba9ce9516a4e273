"""The newest origins, which have begun by the valuation date but are not in the triangle yet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats
from glnxl.triangle import Cell, Triangle, label_text
from glnxl.triangle.cells import Label
from glnxl.triangle.lookup import find_label
from glnxl.triangle.periods import Calendar
from glnxl.triangle.reading.labels.label_lines import find_labels
from glnxl.triangle.source import NO_LATER_ORIGINS, Source


def room_for_origins(triangle: Triangle) -> int:
    """How many origin periods have begun since the triangle's newest one."""
    return (triangle.valuation - int(triangle.starts[-1])) // triangle.periods_per_origin


def with_origins(triangle: Triangle, labels: Sequence[Cell]) -> Triangle:
    """The triangle with a row of zeros for each later origin, up to the last that `labels` name."""
    room = room_for_origins(triangle)
    found = find_labels(triangle.origins, expected=True) if room and labels else None
    if not found or not found.axis.dated or not triangle.dates:
        return triangle
    axis, step = found.axis, triangle.periods_per_origin
    months = 12 // triangle.periods_per_year
    calendar = Calendar(axis.first_month + int(triangle.starts[-1]) * months, axis.year_style)
    names = tuple(calendar.name(later, step * months) for later in range(-2, room + 1))
    count = max((find_label(names, label) or 0) - 2 for label in labels)
    if count < 1:
        return triangle
    added = tuple(_spelt_like(triangle.origins[-1], names[2], each) for each in names[3:][:count])
    starts = triangle.starts[-1] + step * np.arange(1, count + 1)
    is_future = starts[:, None] + np.arange(triangle.shape[1]) > triangle.valuation
    zeros: Floats = np.where(is_future, np.nan, 0.0)
    lead = (triangle.dates.first_month - axis.first_month) / months
    age = triangle.valuation + triangle.elapsed + lead - int(starts[-1])
    premium = triangle.premium
    return replace(
        triangle,
        increments=np.vstack([triangle.increments, zeros]),
        cumulative=np.vstack([triangle.cumulative, zeros]),
        origins=triangle.origins + added,
        starts=np.concatenate([triangle.starts, starts]),
        earned=min(age / step, 1.0),
        premium=None if premium is None else np.append(premium, np.full(count, np.nan)),
        excluded=None if triangle.excluded is None else np.vstack([triangle.excluded, zeros > 0]),
        source=_source_with(triangle.source, len(triangle.origins), added),
    )


def _spelt_like(last: Label, plain_last: Label, name: Label) -> Label:
    """'AY 2024' follows 'AY 2023'."""
    text, year = label_text(last), label_text(plain_last)
    return text.replace(year, label_text(name)) if year in text and year != text else name


def _source_with(source: Source, before: int, added: tuple[Label, ...]) -> Source:
    names = ", ".join(map(label_text, added))
    warning = (
        f"The range has no amount for {names}, which another input names, so it is taken as zero. "
        "Check that no claims are missing."
    )
    still_true = [
        text
        for text in source.assumed
        if not text.endswith((NO_LATER_ORIGINS, f"reserve: {names}."))
    ]
    index, order = source.index, source.order
    later = np.arange(before, before + len(added))
    return replace(
        source,
        assumed=(*still_true, warning),
        index=None
        if index is None
        else np.pad(index, [(0, len(added)), (0, 0)], constant_values=-1),
        order=None
        if order is None
        else np.concatenate([later[::-1], order] if source.newest_first else [order, later]),
    )
