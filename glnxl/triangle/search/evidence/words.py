"""Words in a title that bear on what its table holds. The patterns are for `unaccented` text."""

import re

from glnxl.triangle.reading.labels.headings import unaccented

CLAIMS = re.compile(r"\bclaims?\b|sinistr|siniestr|schade?n|indemni")
LOSSES = re.compile(r"(?<!gains and )(?<!investment )\bloss(?:es)?\b")
PAID_OR_INCURRED = re.compile(
    r"paid\b|\bpayments?\b|incurred|reported|paiement|reglement|zahlung|aufwand|\bpag(?:os|a[dt]\w+)"
)
AVERAGE = re.compile(
    r"(?<!general )\b(?:average|avg|mean) (?:cost|paid|incurred|reported|claim|size|sev|case)\w*|"
    r"\bper (?:claim|policy|exposure)\b|\bcouts? moyens?\b|durchschnitts?(?:schad|zahl|aufw)\w*|"
    r"\bcost[eo] medio\b"
)
STATISTIC = re.compile(
    r"\bresidu(?:als?|s|en|os|i)\b(?! (?:market|value))|\bchi[ -]?(?:sq\w*|2)|\bdeviance\b|"
    r"\bpearson\b|\b(?:co)?variances?\b|\b(?:standard|process|estimation|prediction) errors?\b|"
    r"\bweights\b|\bleverages?\b|\bhat matrix\b|\blogs?\b|\bseverit(?:y|ies)\b|"
    r"\bfrequenc(?:y|ies)\b|\bboni\b"
)
OTHER_MONEY = re.compile(
    r"\binvestments?\b(?! (?:manag|advis|bank|pi\b|liab|prof))|"
    r"\bassets?\b(?! protection)|\bbalance sheet|\bdividends?\b|\bcoupons?\b|"
    r"\binterest\b|\b(?:government|corporate) bonds?\b|\bbond (?:portfolio|holding|income|cash)|"
    r"\bequities\b|\b(?:market|fair|book) values?\b|\bpurchase year|\bcommissions?\b|"
    r"\brevenues?\b|\bsales\b|\bpayroll\b|\bplacements\b|kapitalanlage|\bbilanz?\b|"
    r"\bpolicies (?:in force|written|sold)|(?:^|, |earned )exposures?(?:,|$)"
)
ESTIMATE = re.compile(
    r"\b(?:fitted|re-?sampl\w*|pseudo|simul(?:ated|e\w*)|bootstrapped|forecasts?|projected|"
    r"expected|predicted|modell?ed|smoothed|future|adjusted|(?:in|de)flated|trended|discounted|"
    r"restated|stressed|ajust\w+|projete\w*|geschatzt\w*|simuliert\w*)\b"
)
_LINE = re.compile(
    r"\b(?:motor|auto\w*|mtpl|casco|kasko|fleet|fire|incendie|feuer|property|home\w*|household|"
    r"liabilit\w*|casualty|haftpflicht|marine|cargo|hull|aviation|transport|energy|engineering|"
    r"accident(?! (?:year|month|quarter|period))|health|medical|sante|travel|pet|credit|surety|"
    r"cyber|legal|workers?|employers?|professional|indemnity|malpractice|theft|crop|warranty|"
    r"commercial|personal|injury|damage|[egp]l|wc|rc|bi)\b"
)
_CODE = re.compile(r"(?:class|line|lob|segment|book|portfolio|company|branch) ?\w{1,3}|[a-z]")


def lines_in(*texts: str) -> frozenset[str]:
    """The lines of business that these names speak of, such as motor, or a code such as Class B."""
    names = [unaccented(text) for text in texts]
    codes = [name for name in names if _CODE.fullmatch(name)]
    return frozenset([*codes, *(word for name in names for word in _LINE.findall(name))])
