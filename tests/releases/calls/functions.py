"""Every worksheet function, under each model and the main options."""

from glnxl import examples
from glnxl.udfs import REGISTRY
from tests.releases.calls.call import combinations, formula, joined
from tests.triangle import sheets

MODELS = ("gln", "odp", "bootstrap", "mack", "calibrated")
FEW_DRAWS = "draws=1000"
OPTIONS = (
    "seed=7",
    "discount=3%",
    "discount=1% 2% 3%; inflation=2%",
    "tail=1.05",
    "tail=exponential",
    "diagonals=6",
    "predictor=apc",
    "predictor=apc; trend=drift",
    "predictor=ad",
    "distribution=simulated",
    "nonpositive=omit",
    "grain=quarter; discount=4%",
    "exclude={second}:{age}",
    "exposure={exposures}",
    "horizon=1",
    "method=chainladder; average=simple; highlow=drop",
    "factors=2.5 - 1.3",
)
SELECTIONS = (
    "",
    "method=bf",
    "method=benktander; basis=both",
    "method=capecod; decay=0.8; claims_trend=2%",
    "method=elr; loss_ratio=70%",
    "basis=incurred; incurred_tail=1.02; horizon=1",
)
OTHER_ARGUMENTS = {
    "part": ("calendar 1", "development 4", [["calendar 2"], ["total"]]),
    "p": (0.5, [[0.75, 0.9]]),
    "by": ("calendar", "development"),
    "split": ("calendar 7", "development 3"),
    "diagonals": (3.0,),
}
SHOWN = {
    "GLN_TRIANGLE": ("cumulative", "treatment", "residual", "completed"),
    "GLN_LINKS": ("used",),
    "GLN_CHANGE": ("payments",),
}


def calls(size):
    """Each function meets each model; the other options and arguments are sampled."""
    triangles = {name: examples.cells(name) for name in examples.NAMES}
    variants = [variant for function in REGISTRY for variant in _variants(function)]
    for name, variant, model, options in [
        *combinations(["xl_casualty"], variants, MODELS, [""], sample=None),
        *combinations(triangles, variants, MODELS, OPTIONS, sample=2000 * size),
    ]:
        triangle = triangles[name]
        options = joined(f"model={model}", FEW_DRAWS, _filled_in(options, triangle))
        yield _call(name, variant, options, triangle=triangle)

    close = examples.close()
    ranges = {"triangle": close.paid, "incurred": close.incurred}
    ranges["by_origin"] = [row[:3] for row in close.by_origin]
    for variant, model, options in combinations(variants, MODELS, SELECTIONS, sample=300 * size):
        yield _call("close", variant, joined(f"model={model}", FEW_DRAWS, options), **ranges)

    yield from _portfolios(triangles, size)
    yield formula("functions/version", "GLN_VERSION")
    for options in OPTIONS:
        options = _filled_in(options, triangles["raa"])
        yield formula(f"functions/[{options}]", "GLN_OPTIONS", options=options, changes="seed=3")


def _variants(function):
    """The function with its example arguments, and then with one of them changed."""
    arguments = {each.name: each.example for each in REGISTRY[function].arguments}
    if arguments.pop("triangle", "absent") == "absent":
        return
    usual = {name: example for name, example in arguments.items() if example is not None}
    yield function, "", usual
    for name, values in (OTHER_ARGUMENTS | {"show": SHOWN.get(function, ())}).items():
        for value in values if name in arguments else ():
            yield function, f" {name}={value}", usual | {name: value}


def _call(name, variant, options, **ranges):
    function, changed, arguments = variant
    given = arguments | ranges | {"options": options}
    return formula(f"functions/{name}{changed} [{options}]", function, **given)


def _filled_in(options, triangle):
    exposures = " ".join(str(100 + 7 * origin) for origin in range(len(triangle) - 1))
    second, age = f"{triangle[2][0]:g}", f"{triangle[0][3]:g}"
    return options.format(second=second, age=age, exposures=exposures)


def _portfolios(triangles, size):
    rows = [["Motor"], *sheets.framed(), [], ["Casualty"], *triangles["xl_casualty"]]
    width = max(map(len, rows))
    classes = [row + [None] * (width - len(row)) for row in rows]
    for model, correlation, options in combinations(
        MODELS, (None, 0.25, "estimated"), ("", "horizon=1", "discount=3%"), sample=30 * size
    ):
        options = joined(f"model={model}", FEW_DRAWS, options)
        name = f"functions/two classes, correlation {correlation} [{options}]"
        yield formula(
            name, "GLN_PORTFOLIO", classes=classes, correlation=correlation, options=options
        )
