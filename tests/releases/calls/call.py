"""A call of a worksheet function or a command, and the helpers that the families share."""

import itertools
import json
import math
import random
from typing import NamedTuple

from glnxl.udfs import REGISTRY, CellError


class Call(NamedTuple):
    """`name` starts with the family and a slash."""

    name: str
    function: str
    arguments: tuple

    @property
    def family(self):
        return self.name.partition("/")[0]

    def named_arguments(self):
        """A worksheet function's arguments, by name."""
        names = [argument.name for argument in REGISTRY[self.function].arguments]
        return dict(zip(names, self.arguments, strict=False))

    def as_json(self):
        """One line for the worker. A pickle would tie the trees to the same inner modules."""
        return json.dumps([self.function, self.arguments], default=_tagged)


def _tagged(cell):
    return {"#error": cell.code} if isinstance(cell, CellError) else {"#date": cell.isoformat()}


def formula(name, function, **given):
    """A call as a sheet makes it: by position, and with no blank arguments at the end."""
    arguments = [given.pop(each.name, None) for each in REGISTRY[function].arguments]
    if given:
        raise TypeError(f"{function} does not take {', '.join(given)}.")
    while arguments and arguments[-1] is None:
        arguments.pop()
    return Call(f"{name}: {function}", function, tuple(arguments))


def read_and_reserved(name, triangle, options="", model="odp", **ranges):
    """Two calls: the amounts as they are read, and a forecast, which also shows the grain."""
    name = f"{name} [{options}]" if options else name
    yield formula(name, "GLN_TRIANGLE", triangle=triangle, options=options or None, **ranges)
    options = joined(options, f"model={model}", "discount=3%")
    yield formula(f"{name} {model}", "GLN_FORECAST", triangle=triangle, options=options, **ranges)


def joined(*options):
    """Several texts of options as one."""
    return "; ".join(filter(None, options))


def combinations(*axes, sample):
    """The cross product of the axes, or so many of its members drawn with a fixed seed."""
    every = list(itertools.product(*axes))
    if sample is None or len(every) <= sample:
        return every
    drawn = random.Random(0).sample(range(len(every)), math.ceil(sample))
    return [every[at] for at in sorted(drawn)]
