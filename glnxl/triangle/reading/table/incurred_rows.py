"""The rows that give incurred, in a table whose option `rows` was written for its payments."""

import re
from dataclasses import dataclass, replace

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.triangle.reading.table.body import Body
from glnxl.triangle.reading.table.chosen_rows import ChosenRows
from glnxl.triangle.reading.table.codes import (
    Code,
    codes_in,
    is_no_case_reserve,
    is_release,
    kind_of,
)
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.questions import OFTEN_NEGATIVE, describes_claims
from glnxl.triangle.reading.table.words import CLASS


@dataclass(frozen=True, eq=False)
class ReserveRows:
    """The rows of reserves, and those among them that give a release as a positive amount."""

    rows: Mask
    releases: Mask

    def among(self, kept: Mask) -> "ReserveRows":
        """The same of some of the rows."""
        return ReserveRows(self.rows[kept], self.releases[kept])


def rows_for_incurred(
    body: Body, chosen: ChosenRows, amounts: Floats, *, has_column: bool
) -> tuple[ChosenRows, ReserveRows | None]:
    """The rows that count towards incurred, and which of them are reserves, if any are.

    `has_column` says that `amounts` are a column of incurred or reserves, and not the payments'.
    """
    columns = [each for each in body.readers if body.is_coded(each) and not each.days]
    chosen = _despite_blanks(body, chosen)
    for column in sorted(columns, key=lambda each: each not in chosen.passing):
        if column.is_claim_number or (describes_claims(column) and not _has_payments(body, column)):
            continue
        codes = codes_in(body, column, np.where(chosen.kept(but_for=column), amounts, 0.0))
        incurred = [code.text for code in codes if code.kind == "incurred"]
        if 0 < len(incurred) < len(codes) and not has_column:
            rows = _having(body, column, incurred)
            return _with_rows(chosen, column, rows, f"Incurred is the rows {_of(incurred)}"), None
        if found := _reserves(body, chosen, column, codes, has_column=has_column):
            return found
    return chosen, None


def _despite_blanks(body: Body, chosen: ChosenRows) -> ChosenRows:
    """A reserve has no cheque status, so a blank in such a column must not leave its row out."""
    are_reserves = np.zeros(len(body), dtype=bool)
    for column in chosen.passing:
        texts = [text for text in body.coded(column).by_text[1] if kind_of(text) == "reserve"]
        are_reserves |= _having(body, column, texts)
    passing = {
        column: rows | (are_reserves & _having(body, column, [""]) & (not column.says(CLASS)))
        for column, rows in chosen.passing.items()
    }
    return replace(chosen, passing=passing)


def _reserves(
    body: Body, chosen: ChosenRows, column: Column, codes: list[Code], *, has_column: bool
) -> tuple[ChosenRows, ReserveRows] | None:
    passing = chosen.passing.get(column)
    left_out = [
        code
        for code in codes
        if passing is not None and not (passing & _having(body, column, [code.text])).any()
    ]
    unknown = [c for c in left_out if c.kind is None or (has_column and c.kind == "cover")]
    guessed = [c for c in unknown if has_column or c.share_negative > OFTEN_NEGATIVE]
    reserves = [code for code in codes if code.kind == "reserve"] + guessed
    foreign = [] if has_column else _of_other_amounts(reserves, codes, left_out)
    if not (reserves := [code for code in reserves if code not in foreign]):
        return None
    rows = _having(body, column, _texts(reserves))
    if passing is not None:
        note = f"Incurred adds the rows {_of(_texts(reserves))}"
        chosen = _with_rows(chosen, column, passing | rows, note)
    elif foreign:
        chosen = replace(chosen, left_out=_having(body, column, _texts(foreign)))
    missing = [code for code in left_out + foreign if code not in reserves]
    doubts = [f"The rows {_of(_texts(guessed))} are taken for reserves."] * bool(guessed)
    if missing:
        totals = ", ".join(dict.fromkeys(f"{c.text} ({c.total:,.2f})" for c in missing))
        doubts.append(
            f"Incurred leaves out {totals} in {column.name}. If any are case reserves for the "
            "payments that count, put the word 'reserve' in their code. Check too that the "
            "reserves which count are for those payments alone."
        )
    releases = [c.text for c in reserves if is_release(c.text) and c.total > 0]
    found = ReserveRows(rows, _having(body, column, releases))
    return replace(chosen, warnings=chosen.warnings + doubts), found


def _of_other_amounts(reserves: list[Code], codes: list[Code], left_out: list[Code]) -> list[Code]:
    """IBNR, and reserves for recoveries or for payments that do not count, such as expenses."""

    def words_of(some: list[Code]) -> set[str]:
        return {word for code in some for word in re.findall(r"[^\W\d_]+", code.text.casefold())}

    payments = [code for code in codes if code.kind == "payment"]
    uncounted = words_of([code for code in payments if code in left_out])
    uncounted -= words_of([code for code in payments if code not in left_out])
    return [c for c in reserves if is_no_case_reserve(c.text) or words_of([c]) & uncounted]


def _texts(codes: list[Code]) -> list[str]:
    return [code.text for code in codes]


def _has_payments(body: Body, column: Column) -> bool:
    kinds = set(map(kind_of, body.coded(column).by_text[1][:100]))
    return "payment" in kinds and "cover" not in kinds


def _having(body: Body, column: Column, values: list[str]) -> Mask:
    codes, texts = body.coded(column).by_text
    found: Mask = np.isin(texts, values)[codes]
    return found


def _with_rows(chosen: ChosenRows, column: Column, rows: Mask, note: str) -> ChosenRows:
    return replace(
        chosen, passing=chosen.passing | {column: rows}, note=f"{note} in {column.name}."
    )


def _of(texts: list[str]) -> str:
    return f"coded {', '.join(texts)}"
