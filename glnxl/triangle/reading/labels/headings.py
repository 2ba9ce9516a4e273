"""What a heading says of the numbers under it, in English, French, German, Spanish or Italian."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal

Measure = Literal["paid", "incurred", "case", "premium", "count", "ratio"]

# The patterns are for text in lower case and without accents.
_RATIO = re.compile(
    r"(?:loss|claims?|paid|incurred)[ -]ratio|\b[uip]?l/?rs?\b|\bs ?/ ?[pc]\b|schadens?quote|"
    r"(?:%|percent\w*|ratio|share) (?:of|to) (?:\w+ ){0,2}premium|sinistres? ?(?:a|sur|/) ?primes|"
    r"(?:ratio|taux|indice|tasa)s? de sinie?strali|sinistri ?(?:a|su|/) ?premi"
)
_COUNT = re.compile(
    r"\bcounts?\b|\bnumbers? of|\bno\.? of|\bnombres?\b|\bnb\b|anzahl|\bnumer[oi]\b"
)
_CASE = re.compile(
    r"incurred (?:less|minus|-) paid|reported but not (?:settled|paid)|"
    r"\b(?:reported |incurred )?(?:case(?![ -](?:inc|stud|\d))(?<!base case)(?<!best case)|"
    r"outstanding|unpaid)\b|"
    r"\bo[/-]s\b|\bos(?:lr?|c?r?)\b|\bocr\b|\brbns\b|"
    r"\bouts(?:t|tg|tdg)?\b|\bcase ?(?:res|os\b|est)|"
    r"\b(?:reserv[ea]s?|provisions?|provision[ei]s?)\b"
    r"(?! (?:analy|review|estimat|calc|stud|risk|report))|"
    r"\b(?:res|rsv|resv|prov|ris)\b|\bp?sap\b|\bd/d\b|dossier[ /](?:par |a )?dossier|"
    r"\b(?:a|restant a) (?:payer|regler)|suspens|"
    r"r(?:u|ue)ckst|\brst\b|(?:schaden|einzel|fall)reserve|\breserven\b|ausstehend|"
    r"pendientes?(?: de (?:pago|liquidacion))?|\bptes?\b|\brsp\b|\briserv|\bda (?:pagare|liquidare)"
)
_PAID = re.compile(
    r"\b(?:cum|incr?)?paid|\bpayments?\b|\bpd\b|paiement|\bpaye|reglement|\bregles\b|"
    r"zahlung|[eb]zahlt|\bpag(?:os?|ad[oa]s?|at[oi]|ament[oi])\b"
)
_INCURRED = re.compile(
    r"\b(?:cum)?incur|\bincd\b|\breported\b|\bcharges?\b|encouru|aufwand|aufwendung|incurrid|"
    r"\bcost[eo]\b|\boner[ei]\b"
)
_PREMIUM = re.compile(
    r"premi(?!er)|prem\b|prem(?:net|dir)|pramie|beitrag|\bprim[ae]s?\b|\b[gn]?[ew]p\b"
)
_NOT_PREMIUM = re.compile(r"%|ratio\b|quote|unearned|\bceded|reserve|\brate\b|index|change|growth")
_EARNED = re.compile(r"earn|\b[gn]?ep\b|verdient|acquis|devengad|imputad|competenza")
_MOVEMENT = re.compile(r"change|movement|variation|ver(?:a|ae)nderung|variacion|variazion")


def heading_words(heading: str) -> str:
    """'AccidentYear' and 'accident_year' as 'accident year'."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).lower().strip()


def unaccented(heading: str) -> str:
    """A heading's words, without their accents."""
    letters = unicodedata.normalize("NFKD", heading_words(heading))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=256)
def measure_of(heading: str) -> Measure | None:
    """What a heading or title says that the numbers are, if it says one thing."""
    text = unaccented(heading)
    if _RATIO.search(text):
        return "ratio"
    if _COUNT.search(text):
        return "count"
    rest, cases = _CASE.subn(" ", text)  # "à payer" and "pendiente de pago" are not paid
    is_paid, is_incurred = _PAID.search(rest), _INCURRED.search(rest)
    if is_paid and cases and not is_incurred:
        return "incurred" if re.search(r"\+|\bplus\b", text) else "paid"
    if is_paid or is_incurred:
        return None if is_paid and is_incurred else "paid" if is_paid else "incurred"
    if _PREMIUM.search(text):
        return None if _NOT_PREMIUM.search(text) else "premium"
    return "case" if cases and not _MOVEMENT.search(text) else None


def premium_among(headings: Mapping[int, str]) -> int | None:
    """The one line that is headed as premium, or of several the one that is earned."""
    found = [at for at, heading in headings.items() if measure_of(heading) == "premium"]
    if len(found) > 1:
        found = [at for at in found if _EARNED.search(unaccented(headings[at]))]
    return found[0] if len(found) == 1 else None
