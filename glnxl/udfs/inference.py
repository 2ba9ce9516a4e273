"""The worksheet functions that give a model's estimates and test it."""

from glnxl.analysis import Analysis, Table
from glnxl.analysis.tables import inference
from glnxl.udfs.registry import worksheet_function


@worksheet_function(spills=True)
def GLN_ANOVA(analysis: Analysis) -> Table:
    """Analysis of variance: the predictors apc, ac and ad, each tested against the larger ones.

    A small p says that the smaller predictor leaves something out. `predictor=ap` or `a` adds its
    own row. For `odp` and `bootstrap` the second column is the deviance, or Pearson's statistic if
    an increment is negative. For `gln`, adjusted and omitted cells are left out.
    """
    return inference.anova(analysis)


@worksheet_function(spills=True)
def GLN_ESTIMATES(analysis: Analysis) -> Table:
    """The canonical parameters with their standard errors, t and p; then s², RSS and df.

    They are on the log scale: Δα is the growth from the origin before, and Δβ from the development
    period before. A parameter that the cells do not determine is blank.
    """
    return inference.estimates(analysis)


@worksheet_function(
    spills=True,
    restrictions=(
        "The matrix R: a row for each restriction, and a column for each parameter in the order of "
        "GLN_ESTIMATES. A blank is 0.",
        [[0.0, 1.0, -1.0, *[0.0] * 36]],
    ),
    values="The vector r: a number for each restriction. Zeros if omitted.",
)
def GLN_FTEST(analysis: Analysis, restrictions: object, values: object = None) -> Table:
    """The F test of linear restrictions Rξ = r on the canonical parameters."""
    return inference.ftest(analysis, restrictions, values)


@worksheet_function(spills=True)
def GLN_ENCOMPASS(analysis: Analysis) -> Table:
    """Log-normal or over-dispersed Poisson? Harnau's R, with its exact p-value under each.

    A large R rejects the log-normal model and a small one the Poisson. Both or neither can be
    rejected. The test is on the positive cells, up to 3,000 of them.
    """
    return inference.encompass(analysis)


@worksheet_function(spills=True)
def GLN_VERDICT(analysis: Analysis) -> Table:
    """What the tests say of the model, in plain words: the overall finding, then five questions.

    Each is tested at 5%. Where a row rests on several tests, its p is the smallest times their
    number (Bonferroni). It is the model that is tested, and not your selection.
    """
    return inference.verdict(analysis)
