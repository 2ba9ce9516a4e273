"""What the headings of a table say, in English, French, German, Spanish and Italian.

The patterns are for text in lower case, as `heading_words` gives it.
"""

import re

# Dates and periods.
ACCIDENT = re.compile(
    r"accid|\bacc(?:\b|d|y)|\bloss|occur|incident|origin|\bd\.?o\.?[la]\b|event|injur|\bservice|"
    r"\bay\b|incurr(?:ed|al)|surven|sinistr|schaden|anfall|ereignis|siniestro|ocurr|avvenim|accadim"
)
PAYMENT = re.compile(
    r"\bpay|\bpaid|\bpmt|\bpymt|\btrans|\btxn|\btrx|\bbook|\bpost|accounting|cheque|\bcheck|disburs|"
    r"settle|paiement|r[eè]glement|comptab|zahl|buchung|\bpago|pagament|liquida"
)
AS_AT = re.compile(
    r"valuation|\bval\b|\beval|\bas ?(?:at|of)\b|snapshot|extract|\brun\b|position|stichtag|"
    r"inventaire|arr[eê]t[eé]|\bcorte\b|valoraci|valutaz"
)
EXTRACT = re.compile(r"extract|snapshot|\bas ?(?:at|of)\b|\brun (?:date|id)|scenario|version")
VALUATION = re.compile(
    r"valu|eval|calendar|\bcy\b|as ?(?:at|of)|pa(?:yment|id) (?:year|date|q|per|mon)|trans"
)
OTHER_DATE = re.compile(
    r"report|notif|advis|clos|open|incept|expir|polic|effective|birth|underwr|valu|eval|snapshot|"
    r"\bas (?:at|of)|extract|d[eé]clar|cl[oô]tur|meld|stichtag|aviso|cierre|denunc|chiusur"
)
DATE = re.compile(
    r"(?<!up)(?<!consoli)(?<!vali)date|\bdt\b|\bday\b|datum|tag\b|fecha|\bdata\b|"
    r"\bd\.?o\.?[la]\b|\bon$"
)
YEAR = re.compile(r"years?|\byr\b|\by\b|(?<=\b[acdpu])y\b|ann[ée]e|exercice|jahr|año|anno")
QUARTER = re.compile(r"quarters?|qtr|\bq\b|(?<=\b[acdpu])q\b|quartal|trimestre")
HALF = re.compile(r"half(?:[ -]?year)?|halbjahr|semest(?:er|re)")
MONTH = re.compile(r"months?|\bmth\b|\bmon?\b|\bm\b|(?<=\b[acdpu])m\b|monat|\bmois\b|\bmese?\b")
PERIOD = re.compile(
    r"year|\byr\b|\bay\b|quarter|\bqtr\b|month|\bmth\b|period|ann[ée]e|exercice|jahr|año|anno|"
    r"quartal|trimestre|monat|\bmois\b|\bmese?\b"
)

# Amounts.
PAID = re.compile(r"paid|pay|\bpmt|r[eè]gl|pay[ée]|paiement|zahl|pag[oa]")
AMOUNT = re.compile(r"amount|\bamt|value|\bsum\b|\bloss|montant|betrag|import[eo]|monto")
CLAIMS = re.compile(r"paid|amount|value\b|incurred|loss|claim|payment|cum|incr|betrag|zahl")
INCURRED = re.compile(r"incurred|\bcharge|aufwand|incurrid")
BALANCE = re.compile(
    r"reserve|outstanding|unpaid|\bbalance$|\bo/?s\b|\bo(?:sr|cr|slr)\b|estimate|provision|rückstell|reserva|riserva"
)
MOVEMENT = re.compile(r"change|movement|\bmvt|delta|\bincr(?:em|\b)|varia[tcz]i|änderung")
RUNNING_TOTAL = re.compile(r"\bcum|kumul|acumul|to date|\b[iyp]td\b")
EXPENSES = re.compile(r"expens|\b[au]?lae\b|legal|\bfees?\b|\bvat\b|\btax|interest")
IN_PERIOD = re.compile(r"\b(?:in|this|during)(?: the)? (?:period|year|quarter|month)")
EARLIER = re.compile(r"\bprior|previous|\bprev\b|opening|brought|\bb/?f\b|last (?:year|q)|initial")
LAST = re.compile(r"\blast\b|latest|\bfinal|recent|derni[eè]r|letzt|[uú]ltim[oa]\b")
YEAR_TO_DATE = re.compile(r"\bytd\b|year to date")
# An amount at a date, such as 'Paid to date' or 'Incurred at valuation date', is no date.
AMOUNT_AT_DATE = re.compile(
    r"(?:paid|incurred|amount|loss|reserve)\w* (?:to|at|by|as|up)\b.* ?date"
)
PREMIUM = re.compile(r"premi|prem\b|prem[a-z]|exposure")
ROW_NUMBER = re.compile(r"\bid\b|code|^unnamed|^index$")
NOT_AMOUNT = re.compile(
    r"\b(?:id|no|nr|num|number|ref|reference|code|count|type|flag|index|lag|age|days|delay|seq)\b|"
    r"cnt\b|nummer|anzahl|n[uú]m[eé]ro|#|limit|deductible|excess|premi|sum insured|^unnamed"
)

# What a row belongs to.
RECORD = re.compile(
    r"\b(?:claim|policy|file|case|contract|batch|account|row|sinistr[eo]|dossier|police|schaden|"
    r"vertrag|siniestro|p[oó]lizz?a)\b"
)
_NUMBER = r"(?:id|no|nr|nbr|num|number|ref|reference|key|code|nummer|n[uú]m[eé]ro|n°|#)"
CLAIM_NUMBER = re.compile(
    rf"(?:{_NUMBER}\W*(?:d[eiu]l? )?)?"
    rf"(?:claim|clm|case|file|occurrence|incident|loss(?= ?{_NUMBER})|sinistr[eo]|"
    r"dossier|schaden?|siniestro|expediente)"
    rf"\W*{_NUMBER}?\W*"
)
REFERENCE = re.compile(rf"(?:our )?(?:ref|reference|id)\W*{_NUMBER}?\W*")
IDENTIFIER = re.compile(rf"\b{_NUMBER}(?!\w)|id$|claimant|feature|policy|police|vertrag")
CLASS = re.compile(
    r"class|\bline\b|\blob\b|segment|product|company|entity|portfolio|region|country|currency|"
    r"peril|\bcover|branch|sparte|\bramo\b|\bkey\b|triangle|measure|metric"
)
CURRENCY = re.compile(r"currency|\bccy\b|devise|währung|moneda|divisa")
# One claim may have several of these, each with amounts of its own.
PART = re.compile(
    r"claimant|feature|\bcover|peril|\bhead\b|suffix|sub ?claim|exposure|section|garanti|"
    r"\b(?:claim|loss|cost|reserve) ?(?:type|kind|categor)"
)
SEQUENCE = re.compile(rf"\bseq|\b(?:trans\w*|txn|trx|movement|entry|record|row)\W*{_NUMBER}(?!\w)")
STATUS = re.compile(r"status|\bstate\b|\bopen\b|\bclosed\b|statut|\b[ée]tat\b|estado|stato")
# These describe a claim, or how it was paid, and not what kind of amount a row holds.
DESCRIPTIVE = re.compile(
    r"class|\bline\b|\blob\b|segment|product|company|entity|portfolio|region|country|peril|\bcover|"
    r"scenario|head of|underwriter|cohort|\borigin\b|"
    r"branch|sparte|\bramo\b|garanti|business|division|department|\bdept|unit\b|scheme|program|"
    r"\bplan\b|treaty|territor|provinc|county|\bcity|district|\barea\b|zone|location|\bzip|"
    r"post ?code|cause|ursache|injury|body part|diagnos|severity|handler|adjuster|examiner|broker|"
    r"agen[tc]|channel|office|\bteam|\buser|\bby$|insure[dr]|claimant|payee|vendor|supplier|provider|"
    r"employer|gender|\bsex\b|occupation|industry|vehicle|\bmake\b|\bmodel\b|fraud|litigat|"
    r"attorney|lawyer|\bcat\b|catastroph|\blarge|\bevent|method|\bmode\b|\bbank|system|polic[ye]|"
    r"\b(?:claim|loss|risk|damage|accident|property|member) ?(?:type|kind|category|group|made)|"
    r"type of (?:claim|loss|risk|damage|accident)|schadenart|fault|liabil"
)
# These say what kind of transaction a row is.
TRANSACTION = re.compile(
    r"\btran(?:s|saction)?\b|\btx[n]?\b|\btrx|movement|\bmvt|\bmvmt|\bentry|posting|record type|"
    r"financial|\b(?:amount|amt) ?(?:type|kind|code)|debit|credit|\bdr? ?/? ?cr?\b|\bsign\b|"
    r"measure|metric|buchung|bewegung|vorgang|mouvement|op[eé]ra[tcz]i|movimi?ento|causale"
)
KIND = re.compile(
    r"type|\btyp\b|kind|code|\bcd\b|categor|flag|\bind(?:icator)?\b|basis|\bitem|account|\bgl\b|"
    r"art\b|tipo|natur[ea]|soort|descr|concepto|libell"
)
TOTAL = re.compile(r"total|\bsum|gesamt|ergebnis|\bsomm[ae]\b", re.IGNORECASE)
