"""Options for the fuzzer: mostly plausible for the cells at hand, and sometimes garbled."""

from glnxl.analysis.options import OPTIONS
from glnxl.triangle import label_text
from tests.triangle.fuzz.mutations import HEADINGS, odd_cell

# Each {name} is filled in from the cells. A filter's value comes from its heading's column.
READING = (
    *("rows={heading}: {value}", "rows={heading}: {value}, {other}", "rows={heading}:"),
    *("subtract={heading}: {value}", "subtract={heading}: {value}, {other}"),
    *("rows={heading}: {value}; subtract={heading}: {other}", "rows={value}", "subtract=:"),
    *("amounts=cumulative", "amounts=cumulative", "amounts=incremental", "repeats=sum"),
    *("column={heading}", "accident_date={heading}", "payment_date={heading}"),
    *("valuation={value}", "valuation=2022-12-31", "valuation=2021 Q3; partial=use"),
    *("valuation=2023-08-15; partial=omit", "valuation=2005", "valuation=2030-06-30"),
    *("group=year", "group=half", "group=year quarter", "group=quarter year", "group=quarter"),
)
MODELLING = (
    *("model=odp", "model=mack", "model=bootstrap", "model=calibrated", "diagonals=2"),
    *("tail=1.05", "tail=exponential", "discount=3%", "inflation=2%", "exclude={value}:{other}"),
    *("exclude=2016:24", "exposure=1 2 3", "factors=2 - 1.1", "loss_ratio=70%"),
)
CHOICES = tuple(f"{name}={choice}" for name, each in OPTIONS.items() for choice in each.choices)
FEW_DRAWS = "draws=200"


def mutated_options(rng, options, cells):
    """The options as text, with up to three of them added or replaced."""
    added = [_option(rng, cells) for _ in range(rng.choice([0, 0, 0, 1, 1, 1, 2, 3]))]
    pieces = [piece.strip() for text in (options, *added) for piece in text.split(";")]
    # An option that is named twice would be refused before any cell is read.
    by_name = {piece.partition("=")[0]: piece for piece in [*pieces, FEW_DRAWS] if piece}
    return "; ".join(by_name.values())


def _option(rng, cells):
    if rng.random() < 0.1:
        return f"{rng.choice(list(OPTIONS))}={label_text(odd_cell(rng))}"
    column = [cell for cell in rng.choice(list(zip(*cells, strict=True))) if cell is not None]
    column = list(map(label_text, column)) or [rng.choice(HEADINGS)]
    template = rng.choice(rng.choice([READING, READING, MODELLING, CHOICES]))
    return template.format(heading=column[0], value=rng.choice(column), other=rng.choice(column))
