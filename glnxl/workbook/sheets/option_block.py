"""Every option with its value, in the groups and the order of the Assumptions sheet."""

from dataclasses import dataclass

from glnxl.analysis.options import GROUPS, OPTIONS, options_text
from glnxl.triangle import Cell

# The others are folded away, unless they are set.
_USUAL = {
    *("valuation", "partial", "unearned", "premium", "model", "exclude", "diagonals"),
    *("method", "basis", "average", "highlow", "factors", "loss_ratio", "spread"),
    *("tail", "tail_years", "inflation", "discount", "horizon", "cost_of_capital"),
}


@dataclass(frozen=True)
class OptionRow:
    """An option, or else the title of a group, which leaves the block's two cells blank."""

    name: str | None = None
    value: Cell = None
    is_folded: bool = False
    title: str | None = None

    @property
    def cells(self) -> list[Cell]:
        """What the row holds within gln_assumptions."""
        return [self.name, self.value]


def option_block(options: str) -> list[OptionRow]:
    """A title for each group, then its options, with the folded ones last."""
    settings = (each.partition("=") for each in options_text(options, None).split(";"))
    given = {name.strip(): value.strip() for name, _, value in settings}
    block: list[OptionRow] = []
    for title, group in GROUPS.items():
        rows = [
            OptionRow(
                name,
                _as_cell(name, given.get(name, option.default)),
                is_folded=name not in _USUAL and name not in given,
            )
            for name, option in group.items()
            if name != "errors"  # the sheets decide how a failure is shown
        ]
        if rows:
            block += [OptionRow(title=title), *sorted(rows, key=lambda row: row.is_folded)]
    return block


def _as_cell(name: str, text: str) -> Cell:
    """A number where that means the same. A rate of 100% or more is only accepted as text."""
    try:
        number = float(f"{text[:-1]}e-2" if text.endswith("%") else text)
    except ValueError:
        return text or None
    parse = OPTIONS[name].parse
    is_large_rate = text.endswith("%") and number >= 1
    return text if is_large_rate or parse([number], name) != parse([text], name) else number
