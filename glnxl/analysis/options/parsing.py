"""From options as the user wrote them to their values, and back to text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, Literal

from glnxl.analysis.arguments import choice
from glnxl.analysis.options.catalogue import OPTIONS
from glnxl.analysis.options.exposure import exposure_numbers, unmistakable
from glnxl.analysis.options.option import free_text
from glnxl.analysis.options.selection import factors_text
from glnxl.analysis.options.settings import settings
from glnxl.analysis.table import percent
from glnxl.cache import kept_by_contents
from glnxl.capital import Capital
from glnxl.errors import InputError
from glnxl.methods import Selection
from glnxl.models import Model, WhatIf
from glnxl.triangle import Cell, Reading, quoted


@dataclass(frozen=True)
class Options:
    """Every option's value, sorted by the layer that uses it."""

    reading: Reading = field(default_factory=Reading)
    model: Model = field(default_factory=Model)
    what_if: WhatIf = field(default_factory=WhatIf)
    selection: Selection = field(default_factory=Selection)
    capital: Capital = field(default_factory=Capital)
    exclude: str = ""
    exposure: tuple[float, ...] = ()  # in the order of the triangle's range
    errors: Literal["value", "text"] = "value"

    def changed(self, **values: Any) -> "Options":
        """With other values of options of the selection or the what-ifs. Some belong to both."""

        def of(part: Selection | WhatIf) -> dict[str, Any]:
            return {name: value for name, value in values.items() if hasattr(part, name)}

        selection, what_if = self.selection, self.what_if
        return replace(
            self,
            selection=replace(selection, **of(selection)),
            what_if=replace(what_if, **of(what_if)),
        )

    def for_links(self, links: int) -> "Options":
        """For an earlier, smaller triangle: without selected factors that it has no link for."""
        own = self.selection
        cut = replace(
            own, factors=own.factors[:links], incurred_factors=own.incurred_factors[:links]
        )
        return replace(self, selection=cut)


DEFAULTS = Options()

_RATES = ("inflation", "discount", "loss_ratio", "claims_trend", "cost_of_capital")


@kept_by_contents
def given_options(options: object) -> Mapping[str, Sequence[Cell]]:
    """The cells of each option that is named. One that is named but blank has none."""
    given: dict[str, Sequence[Cell]] = {}
    for word, cells in settings(options):
        if cells is None:
            owner = next((name for name, each in OPTIONS.items() if word in each.choices), None)
            raise InputError(
                f"The option {quoted(word)} has no value. Write "
                f"{f'{owner}={word}' if owner else 'name=value'}, or select two columns: "
                "names, then values."
            )
        name = word if word in OPTIONS else choice(word, "option", OPTIONS)
        parse = OPTIONS[name].parse
        if cells and given.get(name) and parse(cells, name) != parse(given[name], name):
            raise InputError(f"The option {name} is given twice, with different values. Keep one.")
        given[name] = cells or given.get(name, ())
    return given


def parse_options(options: object) -> Options:
    """Text such as "model=odp; tail=1.05", or a range of names and values."""
    if options is None or isinstance(options, Options):
        return options or DEFAULTS
    return _parsed(options)


@kept_by_contents
def _parsed(options: object) -> Options:
    values: dict[str, Any] = {
        name: OPTIONS[name].parse(cells, name)
        for name, cells in given_options(options).items()
        if cells
    }
    if "model" in values:
        values["name"] = values.pop("model")
    exposure = exposure_numbers(values.pop("exposure", ()), values.get("decimal", "auto"))

    def taken_by(kind: type) -> dict[str, Any]:
        return {each.name: values[each.name] for each in fields(kind) if each.name in values}

    selection, capital = Selection(**taken_by(Selection)), Capital(**taken_by(Capital))
    # A curve and the averages are the selection's. Analysis gives them to a model that uses them.
    for name in ("average", "highlow", "capital"):
        values.pop(name, None)
    if isinstance(selection.tail, str):
        del values["tail"]
    model = Model(**taken_by(Model))
    if exposure:
        model.require("exposure")
    reading, what_if = Reading(**taken_by(Reading)), WhatIf(**taken_by(WhatIf))
    return Options(
        reading, model, what_if, selection, capital, exposure=exposure, **taken_by(Options)
    )


@kept_by_contents
def options_text(options: object, changes: object) -> str:
    """The options that are not at their defaults, once the changes are made."""
    given, changed = given_options(options), given_options(changes)
    if changed.get("model"):
        rival = parse_options([["model", *changed["model"]]]).model.name
        dropped = parse_options(options).model.own_settings(rival)
        given = {name: cells for name, cells in given.items() if name not in dropped}
    pieces = []
    for name, cells in {**given, **changed}.items():
        option = OPTIONS[name]
        if cells and (value := option.parse(cells, name)) not in (_default(name), ()):
            pieces.append(f"{name}={value if option.choices else _as_text(name, cells)}")
    return "; ".join(pieces)


@cache
def _default(name: str) -> object:
    option = OPTIONS[name]
    return option.parse([option.default], name) if option.default else None


def _as_text(name: str, cells: Sequence[Cell]) -> str:
    """An option's cells as text that reads back as the same value."""
    if name in ("factors", "incurred_factors"):
        return factors_text(cells, name)
    if name in _RATES:
        cells = [percent(cell) if isinstance(cell, float) else cell for cell in cells]
    return free_text(list(map(unmistakable, cells)) if name == "exposure" else cells, name)
