"""What the report was given, and how it was read."""

from typing import Any

from workbook_templates.canvas import Canvas
from workbook_templates.styles import (
    ASIDE,
    BODY,
    DATA,
    ENTRY,
    HEADING,
    PROSE,
    STRONG,
    SUBTITLE,
    TITLE,
)


def data(book: Any) -> None:
    # Column A is repeated on the pages of a wide triangle, so nothing long starts in it.
    sheet = Canvas(book, "Data", "", [92, *[60] * 10], tab=DATA, tall=True)
    sheet.put(0, "Data", TITLE)
    for mark, look, height in (("{{title}}", SUBTITLE, 28), ("{{basis}}", ASIDE, 17)):
        sheet.put(1, mark, look, across=10)
        sheet.end_row(height)
    for number, word in enumerate(("adjusted", "omitted", "excluded", "missing", "forecast")):
        sheet.put(1 + 2 * number, f"{{{{key.{word}}}}}", {"font_size": 9}, across=2)
    sheet.put(0, "Key", ASIDE | {"valign": "vcenter"})
    sheet.end_row(15)
    triangles = {
        "incremental": "The triangle as it was read.",
        "cumulative": "",
        "completed": "{{scope}}",
    }
    for place, aside in triangles.items():
        sheet.end_row(7)
        sheet.put(0, place.capitalize(), HEADING)
        sheet.put(1, aside, ASIDE | {"valign": "bottom"}, across=10)
        sheet.end_row(20)
        sheet.note(place)
        if place == "incremental":
            sheet.freeze()
        sheet.table(place, "Origin|Development", Origin=STRONG)


def _copy(book: Any, name: str, title: str) -> None:
    sheet = Canvas(book, name, title, [64] * 11, tab=DATA)
    sheet.end_row(7)
    sheet.put(0, "{{cells}}", BODY | {"font_color": ENTRY["font_color"]})


def triangle(book: Any) -> None:
    _copy(book, "Triangle", "The triangle as it was given")


def incurred(book: Any) -> None:
    _copy(book, "Incurred", "The incurred triangle as it was given")


def prior(book: Any) -> None:
    sheet = Canvas(book, "Prior", "The last close", [72] * 11, tab=DATA)
    for heading, place in (("Taken from", "source"), ("Its options", "options")):
        sheet.section(heading)
        sheet.line(f"{{{{{place}}}}}", PROSE)
    for heading, place in (
        ("Its selections by origin", "by_origin"),
        ("Its triangle", "cells"),
        ("Its incurred triangle", "incurred"),
    ):
        sheet.section(heading)
        sheet.put(0, f"{{{{{place}}}}}", BODY)
        sheet.end_row(15)
