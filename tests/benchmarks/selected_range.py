"""The range around a selection, on real run-off: python -m tests.benchmarks.selected_range"""

import numpy as np

from glnxl.analysis.inputs import prepare
from glnxl.analysis.options import parse_options
from tests.docs.tables import markdown
from tests.run_off import books


def percentiles(spread):
    options = parse_options(f"model=calibrated; method=chainladder; spread={spread}")
    # Halfway up any jump, so that a certain zero that comes true is not called an extreme.
    around = np.array([-1e-9, 1e-9])
    return np.array(
        [
            prepare(book.triangle, options).total.percentrank(book.outcome.sum() + around).mean()
            for book in books()
        ]
    )


def main():
    rows = [["`spread`", "Forecasts", "Inside 90%", "Above 99.5%"]]
    for spread in ("scaled", "widened"):
        found = percentiles(spread)
        shares = np.mean(np.abs(found - 0.5) <= 0.45), np.mean(found > 0.995)
        rows.append([f"`{spread}`", str(len(found)), *(f"{share:.1%}" for share in shares)])
    print(markdown(rows))


if __name__ == "__main__":
    main()
