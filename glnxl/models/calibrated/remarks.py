"""What the calibrated model did with a triangle, and when to doubt it, in plain words."""

from collections.abc import Iterator

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.models.calibrated.development import Development
from glnxl.models.calibrated.pace import Pace
from glnxl.models.calibrated.projection import Projection
from glnxl.models.calibrated.reliance import Reliance
from glnxl.models.forecast import quotient
from glnxl.models.links import Links
from glnxl.models.model import Model
from glnxl.models.sums import add_up
from glnxl.triangle import Triangle, label_text

FAR_FROM_CHAIN_LADDER = 0.25
FEW_MOVES = 15  # fewer than a 6 by 6 triangle has
MUCH_GROWTH = 1.5  # of the last three years' business over the three before
MANY_FALLS = 0.1  # of all movement; few paid triangles have so much


def notes(
    model: Model, development: Development, pace: Pace, projection: Projection, shares: Reliance
) -> list[str]:
    found = [
        f"Calibrated chain-ladder on {int(development.usable.sum())} link ratios, "
        f"{model.draws:,} draws from seed {model.seed}. Thin origins and late factors lean on "
        "their neighbours, and the range allows for a change in the pace of payment. Its "
        "constants were set on US paid triangles of 1988-97."
    ]
    if (leaning := shares.neighbours) >= 0.05:
        found.append(
            f"About {leaning:.0%} of the reserve rests on the size of neighbouring origins, and "
            "not on each origin's own payments. It is too low if the newest origins are larger "
            "than their payments yet show, and too high if they are smaller."
        )
    means = projection.means
    at_average_pace = quotient(np.abs(means), pace.expected).sum()
    if at_average_pace and abs(change := np.abs(means).sum() / at_average_pace - 1) >= 0.005:
        part = " in the forecast from paid" if shares.incurred else ""
        found.append(
            f"Following the latest diagonals, future payments{part} are taken to be about "
            f"{abs(change):.0%} {'higher' if change > 0 else 'lower'} than the triangle's "
            "average factors would make them."
        )
    return found


def warnings(
    development: Development, as_paid: Links, means: Floats, shares: Reliance
) -> Iterator[str]:
    triangle, links, added = development.triangle, development.links, development.added
    if triangle.restated is not None:
        yield (
            f"Recoveries take the cumulative amount of {origin_names(triangle, triangle.restated)} "
            "below zero. The model sets them aside as one-off events, and carries on from what "
            "would ordinarily have been paid. Its reserve and range allow neither for more such "
            "recoveries nor for paying these back. Check the amounts, or reserve gross of them."
        )
    if links.filled:
        yield links.warnings()[0]  # the others are of links that this model does carry on
    if (moves := np.count_nonzero(added)) < FEW_MOVES:
        yield (
            f"Only {moves} link ratios show any movement, so the reserve and its range rest on "
            "very little. Check them against exposure or a similar book."
        )
    unpaid = (links.latest == 0) & triangle.future[:, -1]
    for origins, meaning in (
        (unpaid & ~development.active, "no business, and so no reserve"),
        (unpaid & development.active, "a slow start. If there is no business, remove the row"),
    ):
        if origins.any():
            names = origin_names(triangle, origins)
            yield f"Nothing has been paid for {names}. That is taken to mean {meaning}."
    if -np.minimum(added, 0).sum() > MANY_FALLS * np.abs(added).sum():
        yield (
            "Much of this triangle's development is downward, as in incurred amounts. The model "
            "was calibrated on paid amounts, so check its range with GLN_BACKTEST."
        )
    growth = _growth(development)
    if shares.neighbours > 0.1 and not 1 / MUCH_GROWTH < growth < MUCH_GROWTH:
        change, bias = ("grown", "low") if growth > 1 else ("shrunk", "high")
        yield (
            f"The book seems to have {change} fast, and the newest origins lean on the size of "
            f"older ones. If it went on so, the reserve is too {bias}. Compare with model=odp, or "
            "with predictor=a and an exposure."
        )
    plain = np.diff(as_paid.projected, prepend=0)[triangle.future]
    if abs(means.sum() - plain.sum()) > FAR_FROM_CHAIN_LADDER * np.abs(plain).sum():
        cases = "case reserves point elsewhere, " if shares.incurred else ""
        yield (
            f"The reserve is far {'above' if means.sum() > plain.sum() else 'below'} the "
            f"chain-ladder's: {cases}the pace of payment has changed, or the chain-ladder rests "
            "on a few small amounts. Set the two side by side with GLN_COMPARE before you choose."
        )


def origin_names(triangle: Triangle, origins: Mask) -> str:
    """Their labels, in a list."""
    return ", ".join(label_text(triangle.origins[i]) for i in np.flatnonzero(origins))


def _growth(development: Development) -> float:
    """The size of the last three years of origins over the three before, by what they paid."""
    triangle = development.triangle
    spell = (triangle.starts[-1] - triangle.starts) // (3 * triangle.periods_per_year)
    paid, developed = (
        add_up(spell, values, 2)[:2]
        for values in (np.abs(development.links.latest), development.share)
    )
    newer, older = quotient(paid, developed)
    return float(newer / older) if newer and older else 1.0
