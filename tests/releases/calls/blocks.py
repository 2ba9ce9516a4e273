"""Made-up triangles in the many layouts of the reader's own tests."""

import math

from tests.releases.calls.call import read_and_reserved
from tests.triangle.layouts import written


def calls(size):
    """Every third layout is told its form."""
    for seed in range(math.ceil(900 * size)):
        features, _, form, grid = written(seed)
        options = f"amounts={form}" if seed % 3 == 0 else ""
        name = f"blocks/layout {seed}, {features['layout']}, {features['shape']}"
        yield from read_and_reserved(name, grid, options)
