"""What a code in a ledger, such as PAY or Salvage, says of the amount in its row."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from glnxl.arrays import Floats
from glnxl.triangle.reading.labels.headings import measure_of, unaccented
from glnxl.triangle.reading.table.body import Body
from glnxl.triangle.reading.table.column import MOST_CODES, Column

Kind = Literal["payment", "reserve", "recovery", "void", "incurred", "other measure", "cover"]

# The patterns are for text in lower case and without accents. The first that matches decides.
_KINDS: dict[Kind, re.Pattern[str]] = {
    "reserve": re.compile(
        r"reserv|riserv|outstanding|estimat|provisio|r(?:u|ue)ckst|voorzien|unpaid|\bibnr\b|"
        r"releas|writ(?:e|ten)[ -]?back|take[ -]?down|\brel\b|"
        r"\b(?:res|rsv|resv|rsrv|rs|os|o/s|oslr|ocr|osr|est|case|prov|rst|p?sap|rbns)\b"
    ),
    "recovery": re.compile(
        r"recov|salvage|subrog|recours|regress|recobro|recuper|rivalsa|verhaal|ressarc|salvad|"
        r"refund|reimburs|recharg|inflow|contribution|receipt|reinsur|\bceded\b|deductible|excess|\bcredit|"
        r"\b(?:rec|rcv|rcvy|recy|sal|salv|slv|sub|subr|subro|s&s|cr|ri|ded|xs)\b"
    ),
    "void": re.compile(
        r"\bvoid|cancel|revers|storno|annul|anulad|stopped|denied|declined|rejected|pending|"
        r"\b(?:vd|rev|cxl|can)\b"
    ),
    "incurred": re.compile(r"incur|\b(?:inc|incd|rptd?)\b|^reported\b|aufwand"),
    "other measure": re.compile(
        r"\b(?:net|gross|nett?o|brut|brutt?o|lordo|actual|"
        r"ultimate|forecast|projected|budget|expected|exposure|cumulative|"
        r"incremental)\b"
    ),
    "payment": re.compile(
        r"pay|paid|indemn|expens|\bfees?\b|\bcosts?\b|legal|defen[cs]e|medical|settle|partial|final|"
        r"outflow|transfer|\bwire|\bcash\b|virement|principal|rehab|repair|"
        r"\b(?:ach|eft|bacs|chaps|sepa)\b|interim|benefit|"
        r"compensation|che(?:que|ck)|\bloss(?:es)?\b|\bclaims?\b|"
        r"\bdebit\b|adjust(?:er|ing)|"
        r"paiement|reglement|frais|honorair|zahl|kosten|entschad|\bpag[oa]|gasto|spese|uitkering|"
        r"\b(?:p|pmt|pymt|pmnt|pmy|ind|exp|[au]?lae|dcc|med|chq|chk|dr)\b"
    ),
    "cover": re.compile(
        r"motor|auto|home|house|property|fire|theft|flood|storm|water|wind|hail|glass|collision|"
        r"comprehensive|liabil|injur|damage|bodily|marine|travel|health|dental|vision|pharm|patient|"
        r"residential|commercial|personal|private|retail|casualty|attritional|large|third party|"
        r"open|closed|\b(?:bi|pd|od|tp|tpbi|tppd|ad|pip|um|uim|gl|wc|el|pl|pi)\b"
    ),
}
_RELEASE = re.compile(r"releas|\brel\b|decreas|reduc|down\b|writ(?:e|ten)[ -]?back|erosion")
_SERVICES = re.compile(
    r"(?:vehicle|car|breakdown|data) recovery|recovery (?:and|&) stor|credit hire"
)
_OF_THE_CLAIM = re.compile(r"expect|potential|possib|prospect")  # and not of the row
_YES, _NO = ("y", "yes", "true", "t", "1", "x"), ("n", "no", "false", "f", "0", "")
_LONGEST_ABBREVIATION = 4


@lru_cache(maxsize=1024)
def kind_of(code: str) -> Kind | None:
    """What a code means, or None if it is not known."""
    text = unaccented(code)
    if _SERVICES.search(text):
        return "payment"
    if measure_of(code) in ("count", "premium", "ratio"):
        return "other measure"
    return next((kind for kind, words in _KINDS.items() if words.search(text)), None)


def is_yes_or_no(code: str) -> bool:
    """Whether a code is an answer, as in a column of flags."""
    return code.casefold() in (*_YES, *_NO)


def is_abbreviation(code: str) -> bool:
    """Whether a code is too short to be an ordinary word, or is a number."""
    return len(code) <= _LONGEST_ABBREVIATION or sum(map(str.isalpha, code)) <= 2


def is_release(code: str) -> bool:
    """Whether a code is for lowering a reserve."""
    return _RELEASE.search(unaccented(code)) is not None


def is_no_case_reserve(code: str) -> bool:
    """Whether the code of a reserve is for recoveries that are expected, or for IBNR."""
    text = unaccented(code)
    return bool(_KINDS["recovery"].search(text) or re.search(r"\bibn[er]*r\b|\bbulk", text))


@dataclass(frozen=True)
class Code:
    """One value of a column, with the rows that have it and an amount."""

    text: str
    kind: Kind | None
    rows: int
    negative: int  # of those rows
    total: float

    @property
    def share_negative(self) -> float:
        """The share of its amounts that are below zero."""
        return self.negative / self.rows


def _flagged(heading: str, texts: tuple[str, ...]) -> dict[str, Kind]:
    """Under a heading such as 'Is recovery', yes means a recovery and no a payment."""
    kind = None if _OF_THE_CLAIM.search(heading.lower()) else kind_of(heading)
    if kind not in ("reserve", "recovery", "void") or not all(map(is_yes_or_no, texts)):
        return {}
    return {text: kind if text.casefold() in _YES else "payment" for text in texts}


def codes_in(body: Body, column: Column, amounts: Floats, most: int = MOST_CODES) -> list[Code]:
    """A column's values in the rows that have an amount, the commonest first.

    The list stops one past `most`.
    """
    places, texts = body.coded(column).by_text
    amounts = np.nan_to_num(amounts)
    rows, negative, totals = (
        np.bincount(places, each, len(texts)) for each in (amounts != 0, amounts < 0, amounts)
    )
    flagged = _flagged(column.heading, tuple(texts[:4]))
    return [
        Code(
            texts[at],
            flagged.get(texts[at]) or kind_of(texts[at]),
            int(rows[at]),
            int(negative[at]),
            totals[at],
        )
        for at in np.argsort(-rows, kind="stable")[: most + 1].tolist()
        if rows[at]
    ]
