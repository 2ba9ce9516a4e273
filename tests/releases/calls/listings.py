"""Listings of payments, with columns beside them that should change nothing."""

from tests.releases.calls.call import combinations, formula, joined, read_and_reserved
from tests.triangle.layouts import DAYS
from tests.triangle.listings import payments, spelt

HEADINGS = (
    ("Accident date", "Payment date", "Amount"),
    ("Date of loss", "Transaction date", "Paid"),
    ("loss_date", "paid_date", "paid_amount"),
    ("Schadendatum", "Zahlungsdatum", "Betrag"),
    None,
)
# Each gives a cell from the number of its row and the amount paid.
EXTRAS = {
    "Claim number": lambda row, amount: 41_000.0 + row,
    "Claim": lambda row, amount: f"C-{row:05}",
    "Policy": lambda row, amount: 700_000.0 + row * 37 % 101,
    "Line": lambda row, amount: ("Motor", "Home")[row % 2],
    "Region": lambda row, amount: ("North", "South", "West")[row % 3],
    "Status": lambda row, amount: ("Open", "Closed", "Closed", "Reopened")[row % 4],
    "Claim type": lambda row, amount: ("Injury", "Damage", "Theft")[row % 3],
    "Payment type": lambda row, amount: ("Indemnity", "Expense")[row % 5 == 0],
    "Cause code": lambda row, amount: 1.0 + row % 7,
    "Currency": lambda row, amount: "GBP",
    "Incurred": lambda row, amount: round(amount * (1.1 + row % 4 / 10), 2),
    "Note": lambda row, amount: None if row % 9 else "See file",
}
EXTRA_SETS = (
    (),
    *((name,) for name in EXTRAS),
    ("Claim number", "Line", "Status"),
    ("Claim", "Region", "Claim type", "Currency"),
)
OPTIONS = (
    "",
    "valuation=2023-12-31",
    "valuation=2022-12-31",
    "valuation=2023-09-30",
    "group=half",
    "group=year quarter; valuation=2023-06-30",
)
PREMIUM = [["Accident year", "Premium"], *([2018.0 + at, 9e4 + 4e3 * at] for at in range(6))]


def calls(size):
    """Listings alone, with premium and incurred, and by class."""
    for headings, spelling, extras, total, options in combinations(
        HEADINGS, DAYS, EXTRA_SETS, (False, True), OPTIONS, sample=700 * size
    ):
        name, grid = _listing(headings, spelling, extras, total)
        yield from read_and_reserved(name, grid, options)

    for headings, spelling, extras, selection in combinations(
        HEADINGS[:4], DAYS, EXTRA_SETS, ("method=bf; loss_ratio=70%", "basis=both"),
        sample=100 * size,
    ):  # fmt: skip
        name, grid = _listing(headings, spelling, extras)
        ranges = {"by_origin": PREMIUM, "incurred": grid if "Incurred" in extras else None}
        if selection == "basis=both" and "Incurred" not in extras:
            ranges["incurred"] = _listing(headings, spelling, extras, scale=1.3)[1]
        name = f"{name}, by_origin [{selection}]"
        yield formula(name, "GLN_ULTIMATES", triangle=grid, options=selection, **ranges)

    for headings, spelling, extras in combinations(
        HEADINGS[:4], DAYS, EXTRA_SETS, sample=100 * size
    ):
        name, grid = _listing(headings, spelling, extras)
        yield formula(name, "GLN_PORTFOLIO", classes=grid, options=joined(OPTIONS[1], "model=odp"))


def _listing(headings, spelling, extras, total=False, scale=1):
    """Its name, and its cells."""
    rows = [
        [*(EXTRAS[name](row, amount) for name in extras), accident, paid, amount * scale]
        for row, (accident, paid, amount) in enumerate(spelt(payments(300), DAYS[spelling]))
    ]
    if total:
        rows.append(["Total", *[None] * (len(extras) + 1), sum(row[-1] for row in rows)])
    columns = " + ".join([" ".join(headings or ["no headings"]), *extras])
    name = f"listings/{columns}, {spelling} dates{', total' * total}"
    return name, [[*extras, *headings], *rows] if headings else rows
