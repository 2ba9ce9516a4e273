"""`glnxl.fit` and its methods, as a program calls them."""

from glnxl import examples
from glnxl.udfs import REGISTRY
from tests.releases.calls.call import Call, combinations
from tests.releases.calls.functions import MODELS
from tests.triangle import sheets

CONTAINERS = ("rows", "frame", "indexed frame", "array")
KEYWORDS = ({}, {"discount": 0.03}, {"tail": 1.05, "seed": 7}, {"options": "diagonals=6"})


def calls(size):
    """Each worksheet function of a triangle has a method of the same name."""
    long = [["Origin", "Development", "Paid"], *sheets.long()]
    inputs = [(name, examples.cells(name), each) for name in examples.NAMES for each in CONTAINERS]
    inputs += [("long table", long, each) for each in CONTAINERS[:2]]
    methods = [
        (
            name.removeprefix("GLN_").lower(),
            [a.example for a in each.arguments[1:] if not a.optional],
        )
        for name, each in REGISTRY.items()
        if each.arguments and each.arguments[0].name == "triangle"
    ]
    for (name, cells, container), (method, own), model, keywords in [
        *combinations(inputs[:1], methods, MODELS, [{}], sample=None),
        *combinations(inputs[1:], methods, MODELS, KEYWORDS, sample=500 * size),
    ]:
        keywords = {"model": model, "draws": 1000} | keywords
        arguments = (cells, container, keywords, own)
        yield Call(f"python/{name} as {container} {keywords}: {method}", f"Fit.{method}", arguments)
