"""What the tests say of the chosen model, in plain words."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from glnxl.diagnostics.anova import nested_test
from glnxl.diagnostics.backtest import backtest
from glnxl.diagnostics.encompassing import encompass
from glnxl.diagnostics.remarks import amount_text
from glnxl.diagnostics.significance import Significance
from glnxl.diagnostics.splits import SplitTests, cut, cuts_text, usual_cuts
from glnxl.errors import FitError, GlnError
from glnxl.models import Model, regress
from glnxl.triangle import Triangle

LEVEL = 0.05

Outcome = tuple[float, str]  # a p-value, and what it shows


@dataclass(frozen=True)
class Finding:
    question: str
    test: str
    p: float | None
    words: str

    @property
    def verdict(self) -> str:
        return "Not tested" if self.p is None else "Rejected" if self.p < LEVEL else "Passes"


class Latest(NamedTuple):
    """The latest diagonal in total, against its forecast."""

    expected: float
    actual: float
    se: float
    percentile: float


def findings(triangle: Triangle, model: Model) -> list[Finding]:
    """The overall finding, then the five that it rests on."""
    asked = _Questions(triangle, model)
    found = [
        _ask("Is the predictor rich enough?", "F against apc", asked.predictor),
        _ask("Is the variance the same throughout?", "Bartlett, three splits", asked.variance),
        _ask("Is the pattern the same throughout?", "Common-mean F, three splits", asked.pattern),
        _ask("Does it stand up to its rival?", "Encompassing", asked.rival),
        _ask("Did it foresee the latest diagonal?", "Actual against expected", asked.latest),
    ]
    return _under_overall(found)


def in_part_period(
    completed: list[Finding], elapsed: float, latest: Callable[[], Latest]
) -> list[Finding]:
    """The findings on a completed triangle, but with its latest diagonal as it was really paid."""
    _, *kept, last = completed
    when = f"for the {elapsed:.0%} of the period that has passed"
    return _under_overall([*kept, _ask(last.question, last.test, lambda: _judged(latest(), when))])


def _under_overall(found: list[Finding]) -> list[Finding]:
    return [_ask("Does the model hold?", "All tests together", lambda: _overall(found)), *found]


def _ask(question: str, test: str, answer: Callable[[], Outcome]) -> Finding:
    try:
        return Finding(question, test, *answer())
    except GlnError as error:
        return Finding(question, test, None, str(error))


def _least(ps: list[float]) -> float:
    """Bonferroni's bound: the smallest of several p-values, allowing for their number."""
    return min(1.0, min(ps) * len(ps))


def _either(p: float, rejected: str, passes: str) -> Outcome:
    return p, rejected if p < LEVEL else passes


def _overall(found: list[Finding]) -> Outcome:
    ps = [each.p for each in found if each.p is not None]
    if not ps:
        raise FitError("None of the tests could be run on this triangle.")
    failed = sum(p < LEVEL for p in ps)
    count = f"{failed} of {len(ps)} tests {'rejects' if failed == 1 else 'reject'} it at 5%"
    scope = (
        f"Only {len(ps)} of the {len(found)} tests could be run. " if len(ps) < len(found) else ""
    )
    return _either(
        _least(ps),
        f"The model is rejected on this triangle: {count}. Its standard error and quantiles may "
        "mislead, so compare the other models before relying on them.",
        f"{count}, which among so many tests can be chance."
        if failed
        else f"{scope}No test rejects the model. That does not prove it right, least of all in the "
        "tail.",
    )


class _Questions:
    def __init__(self, triangle: Triangle, model: Model) -> None:
        self._triangle, self._model = triangle, model

    def predictor(self) -> Outcome:
        triangle, model = self._triangle, self._model
        if model.predictor == "apc":
            raise FitError("apc is the largest predictor, so there is none to test it against.")
        own = regress(triangle, model)  # first, for the reason of a model that is no regression
        larger = regress(triangle, model.with_predictor("apc"))
        missing = {"ac": "calendar effects", "ap": "origin effects"}.get(
            model.predictor, "origin or calendar effects"
        )
        return _either(
            nested_test(own, larger).p,
            f"The triangle shows {missing} that the model leaves out. Try predictor=apc.",
            f"Adding {missing} does not improve the fit beyond chance.",
        )

    @cached_property
    def _splits(self) -> dict[str, tuple[Significance, Significance]]:
        found, failures = {}, []
        for cuts in usual_cuts(self._triangle):
            try:
                tests = SplitTests(self._triangle, self._model, cut(self._triangle, cuts))
                found[cuts_text(cuts)] = tests.bartlett(), tests.common_mean()
            except GlnError as error:
                failures.append(error)
        if not found:
            raise failures[0]
        return found

    def _worst_split(self, test: int) -> tuple[float, str]:
        ps = {name: tests[test].p for name, tests in self._splits.items()}
        return _least(list(ps.values())), min(ps, key=ps.__getitem__)

    def variance(self) -> Outcome:
        p, split = self._worst_split(0)
        return _either(
            p,
            f'The variance differs between parts of the triangle (split "{split}"), so one s² '
            "overstates some errors and understates others.",
            "One variance suits all parts of the triangle.",
        )

    def pattern(self) -> Outcome:
        p, split = self._worst_split(1)
        return _either(
            p,
            f'Parts of the triangle develop differently (split "{split}"), so older data may '
            "mislead. Try the option diagonals.",
            "One set of parameters suits all parts of the triangle.",
        )

    def rival(self) -> Outcome:
        if self._model.name not in ("gln", "odp", "bootstrap"):
            raise FitError("This test is of model=gln and model=odp alone.")
        result = encompass(self._triangle, self._model)
        p, rival = (
            (result.p_lognormal, "over-dispersed Poisson (model=odp)")
            if self._model.name == "gln"
            else (result.p_poisson, "log-normal (model=gln)")
        )
        return _either(
            p,
            f"The spread of the amounts points away from this model, towards the {rival}.",
            f"The spread of the amounts does not favour the {rival}.",
        )

    def latest(self) -> Outcome:
        result = backtest(self._triangle, self._model, 1)
        figures = result.expected, result.actual, result.se, result.percentile
        return _judged(Latest(*(each[-1] for each in figures)), "a period earlier")


def _judged(latest: Latest, when: str) -> Outcome:
    expected, actual, se, percentile = latest
    if se <= 1e-9 * abs(expected):
        raise FitError("The earlier triangle shows no variance to judge the outcome by.")
    words = (
        f"What was paid was {amount_text(actual)}, against {amount_text(expected)} forecast"
        f" {when}. That is percentile {100 * percentile:.1f} of the "
        "forecast's range"
    )
    return _either(
        2 * min(percentile, 1 - percentile),
        f"{words}: far {'more' if actual > expected else 'less'} than expected.",
        f"{words}.",
    )
