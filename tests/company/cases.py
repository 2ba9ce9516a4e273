"""The features of a close, and small sets of closes in which every two of their values meet."""

import random
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, product

import numpy as np

from glnxl.udfs import GLN_FORECAST
from tests.company.books import Book
from tests.company.claims import FIRST_YEAR, LINES, LOSS_RATIO, YEARS

DRAWS = 200
TAIL = 1.05
TAIL_YEARS = 3
TYPED_YEAR = 2022  # the accident year whose ultimate is typed
TYPED_LINK_YEARS = 7  # every other factor is typed, up to this age

MONTHS = {"Q1": 99, "Q2": 102, "Q3": 105, "year end": 108}
DISCOUNTS = {
    "none": {},
    "flat": {"discount": "4%"},
    "curve": {"discount": "2% 3% 5%"},
    "inflation": {"discount": "4%", "inflation": "7%"},
}
TAILS = {
    "none": {},
    "typed": {"tail": TAIL},
    "typed years": {"tail": TAIL, "tail_years": TAIL_YEARS},
    "curve": {"tail": "exponential"},
}
LINKS = ("all", "latest five years", "simple without high and low", "one excluded")
NAMED_METHODS = ("model", "chainladder", "bf", "benktander", "capecod", "elr")
FEATURES = {
    "method": (*NAMED_METHODS, "mixed", "typed ultimate", "typed factors"),
    "model": ("gln", "gln simulated", "odp", "bootstrap", "mack", "calibrated"),
    "date": tuple(MONTHS),
    "tail": tuple(TAILS),
    "discount": tuple(DISCOUNTS),
    "links": LINKS,
    "grain": ("year", "year quarter", "quarter"),
    "line": tuple(LINES),
    "basis": ("paid", "incurred", "both"),
    "prior": ("given", "cut from today", "same listing"),
    "unearned": ("exclude", "include"),
    "premium": ("whole", "earned"),
    "horizon": ("ultimate", "1"),
    "spread": ("scaled", "widened"),
    "noise": (True, False),
}
DEFAULTS = {"premium": "whole", "horizon": "ultimate", "spread": "scaled", "basis": "paid"}


@dataclass(frozen=True)
class Close:
    """The arguments that every worksheet function takes. Call it with a function."""

    triangle: list
    options: dict
    by_origin: list
    incurred: list

    @property
    def text(self):
        return "; ".join(f"{name}={value}" for name, value in self.options.items())

    def setting(self, **options):
        return replace(self, options=self.options | options)

    def __call__(self, function, *arguments, **named):
        inputs = {"options": self.text, "by_origin": self.by_origin, "incurred": self.incurred}
        return answered(function, self.triangle, *arguments, **inputs, **named)

    def figures(self):
        """The total's reserve, standard error and 99.5% quantile."""
        table = self(GLN_FORECAST)
        return np.array([table[name][-1] for name in ("Reserve", "SE", "99.5%")])


def answered(function, *arguments, **named):
    """A function's number, or its table as {heading: column}. An error in any cell fails."""
    result = function(*arguments, **named)
    rows = result if isinstance(result, list) else [[result]]
    for cell in (cell for row in rows for cell in row):
        assert not hasattr(cell, "code"), f"{function.__name__} is refused: {cell.message}"
    if not isinstance(result, list):
        return result
    return {heading: _column(cells) for heading, *cells in zip(*result, strict=True)}


def _column(cells):
    is_text = any(isinstance(cell, str) and cell for cell in cells)
    return cells if is_text else np.array([np.nan if cell == "" else cell for cell in cells])


@dataclass(frozen=True)
class Case:
    """A value for each feature. Whatever is typed is true of the book, so it adds no error."""

    method: str = "model"
    model: str = "gln"
    date: str = "year end"
    tail: str = "none"
    discount: str = "none"
    grain: str = "year"
    line: str = "Liability"
    basis: str = "paid"
    prior: str = "given"
    unearned: str = "exclude"
    premium: str = "whole"
    horizon: str = "ultimate"
    spread: str = "scaled"
    noise: bool = True
    links: str = "all"
    seed: int = 0
    months_ago: int = 0

    def but(self, **features):
        return replace(self, **features)

    @property
    def book(self):
        months = MONTHS[self.date] - self.months_ago
        return Book(self.line, months, self.grain, self.seed if self.noise else None)

    @property
    def typed_tail(self):
        return TAIL if self.tail.startswith("typed") else 1.0

    @property
    def is_drawn(self):
        return self.model in ("gln simulated", "bootstrap", "calibrated")

    @cached_property
    def close(self):
        book = self.book
        by_origin = book.by_origin(self.columns)
        return Close(book.triangle(), self._options(), by_origin, book.triangle("incurred"))

    @cached_property
    def listed(self):
        """The same close from the listing."""
        listing, options = self.book.listing(), self._options() | {"group": self.grain}
        return Close(listing, options | {"amounts": "incremental"}, self.close.by_origin, listing)

    @property
    def columns(self):
        """The columns of by_origin."""
        book = self.book
        years = FIRST_YEAR + book.starts // 12
        columns = {"Premium": book.premium(self.premium == "earned").tolist()}
        if self.method == "mixed":
            methods = ["model", "chainladder", "capecod", "benktander", "bf"]
            bands = np.searchsorted([2018, 2020, 2021, 2022], years)
            columns["Method"] = [methods[band] for band in bands]
            columns["Basis"] = [self.basis if band else "paid" for band in bands]
            columns["Loss ratio"] = [LOSS_RATIO * self.typed_tail] * len(years)
        if self.method == "typed ultimate":
            ultimates = book.ultimates() * self.typed_tail
            columns["Ultimate"] = np.where(years == TYPED_YEAR, ultimates, None).tolist()
        return columns

    def _options(self):
        options = {"amounts": "cumulative", "valuation": self.book.valuation}
        options |= {"model": self.model.split()[0], "unearned": self.unearned, "draws": DRAWS}
        options |= TAILS[self.tail] | DISCOUNTS[self.discount]
        options |= {
            name: getattr(self, name) for name in DEFAULTS if getattr(self, name) != DEFAULTS[name]
        }
        options["method"] = self.method if self.method in NAMED_METHODS else "chainladder"
        if self.links == "latest five years":
            options["diagonals"] = 5 * 12 // self.book.step
        if self.links == "simple without high and low" and self.method != "model":
            options |= {"average": "simple", "highlow": "drop"}
        if self.links == "one excluded":
            origin = "2020" if self.book.origin_months == 12 else "2020Q1"
            options["exclude"] = f"{origin}:24"
        if self.model == "gln simulated":
            options["distribution"] = "simulated"
        if self.method in ("bf", "benktander", "elr"):
            options["loss_ratio"] = LOSS_RATIO * self.typed_tail
        if self.basis != "paid":
            options["incurred_tail"] = self.typed_tail
        if self.method == "typed factors":
            options["factors"] = self._true_factors("paid")
            options["incurred_factors"] = self._true_factors("incurred")
        return options

    def _true_factors(self, measure):
        book = Book(self.line, 12 * YEARS, self.grain)
        oldest = book.cumulative(measure)[0, book.ages <= 12 * TYPED_LINK_YEARS]
        factors = (oldest[1:] / oldest[:-1]).tolist()
        return " ".join("-" if link % 2 else repr(each) for link, each in enumerate(factors))


def has_meaning(features):
    """A model's own mean is of the paid triangle."""
    return features.get("method") != "model" or features.get("basis", "paid") == "paid"


def pairs_in(features):
    return {frozenset(pair) for pair in combinations(features.items(), 2)}


def all_pairs():
    return [
        {first: one, second: other}
        for first, second in combinations(FEATURES, 2)
        for one, other in product(FEATURES[first], FEATURES[second])
        if has_meaning({first: one, second: other})
    ]


def covering_set(seed):
    """Each case starts from a pair that has not met, and greedily adds the most such pairs."""
    rng, cases, met = random.Random(seed), [], set()
    for features in all_pairs():
        if pairs_in(features) <= met:
            continue
        for name in rng.sample([*FEATURES], len(FEATURES)):
            if name not in features:
                values = rng.sample(FEATURES[name], len(FEATURES[name]))
                choices = filter(has_meaning, (features | {name: value} for value in values))
                features = max(choices, key=lambda choice: len(pairs_in(choice) - met))
        met |= pairs_in(features)
        cases.append(Case(**features, seed=seed))
    return cases
