"""The rows that give incurred, in a table whose option `rows` was written for its payments."""

from dataclasses import replace

import numpy as np

from glnxl.arrays import Floats, Mask
from glnxl.triangle.reading.table.body import Body
from glnxl.triangle.reading.table.chosen_rows import ChosenRows
from glnxl.triangle.reading.table.codes import Code, codes_in, is_reserve_for_recoveries, kind_of
from glnxl.triangle.reading.table.column import Column
from glnxl.triangle.reading.table.questions import describes_claims

_OFTEN_NEGATIVE = 0.2  # as the movements of reserves are


def rows_for_incurred(
    body: Body, chosen: ChosenRows, amounts: Floats, *, has_column: bool
) -> tuple[ChosenRows, Mask | None]:
    """The rows that count towards incurred, and which of them are reserves, if any are.

    `has_column` says that `amounts` are a column of incurred or reserves, and not the payments'.
    """
    columns = [each for each in body.readers if body.is_coded(each) and not each.days]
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


def _reserves(
    body: Body, chosen: ChosenRows, column: Column, codes: list[Code], *, has_column: bool
) -> tuple[ChosenRows, Mask] | None:
    passing = chosen.passing.get(column)
    reserves = [code.text for code in codes if code.kind == "reserve"]
    guessed = []
    if passing is not None and not reserves:
        left_out = [c for c in codes if not (passing & _having(body, column, [c.text])).any()]
        unknown = [code for code in left_out if code.kind is None]
        guessed = [c.text for c in unknown if has_column or c.share_negative > _OFTEN_NEGATIVE]
    expected = [] if has_column else list(filter(is_reserve_for_recoveries, reserves))
    if not (reserves := [text for text in reserves + guessed if text not in expected]):
        return None
    rows = _having(body, column, reserves)
    if passing is not None:
        chosen = _with_rows(
            chosen, column, passing | rows, f"Incurred adds the rows {_of(reserves)}"
        )
    elif expected:
        chosen = replace(chosen, left_out=_having(body, column, expected))
    doubts = [f"The rows {_of(guessed)} in {column.name} are taken for reserves."] * bool(guessed)
    doubts += [f"Expected recoveries are left out of incurred: {_of(expected)}."] * bool(expected)
    return replace(chosen, warnings=chosen.warnings + doubts), rows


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
