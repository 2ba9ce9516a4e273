"""The options that settle what a range alone leaves open."""

from dataclasses import dataclass, field
from typing import Literal

Role = Literal["paid", "incurred"]  # which triangle is wanted, where a range holds both


@dataclass(frozen=True)
class Reading:
    """Each field is a worksheet option of the same name: a Literal, default first, with help."""

    amounts: Literal["auto", "incremental", "cumulative"] = field(
        default="auto",
        metadata={
            "help": "Whether each cell is one period's amount or a total to date. In a listing, "
            "cumulative means that each row is a claim's position at its date."
        },
    )
    origins: Literal["auto", "down", "across"] = field(
        default="auto", metadata={"help": "Whether the origins run down the rows or across."}
    )
    labels: Literal["auto", "both", "top", "left", "none"] = field(
        default="auto", metadata={"help": "Which edges of the range hold labels, not amounts."}
    )
    grain: Literal["auto", "year", "half", "quarter", "month"] = field(
        default="auto",
        metadata={"help": "The length of a development period, where the labels do not show it."},
    )
    decimal: Literal["auto", "point", "comma"] = field(
        default="auto", metadata={"help": "The decimal mark of numbers that are stored as text."}
    )
    blanks: Literal["missing", "zero", "future"] = field(
        default="missing",
        metadata={
            "help": "Whether an empty past cell is unknown, a period with no movement, or (after "
            "its origin's last amount) still to come."
        },
    )
    future: Literal["auto", "ignored", "observed"] = field(
        default="auto",
        metadata={"help": "Whether numbers below the usual latest diagonal are real amounts."},
    )
    partial: Literal["error", "omit", "whole", "use"] = field(
        default="error",
        metadata={"help": "What to do with a latest diagonal that covers only part of a period."},
    )
    repeats: Literal["error", "sum"] = field(
        default="error",
        metadata={"help": "What to do with rows of a long table that fall in the same cell."},
    )
    column: str = field(
        default="",
        metadata={"help": "The heading of the amounts, in a long table that has several."},
    )
    valuation: str = field(
        default="",
        metadata={
            "help": "The date or period that the data stand at, such as 2024-09-30 or 2024 Q3. "
            "Later amounts are left out."
        },
    )
    group: str = field(
        default="",
        metadata={
            "help": "Adds finer data up: year, half, quarter or month, or one for the origins and "
            "one for development, as in year quarter."
        },
    )
    unit: Literal["auto", "amount", "ratio", "percent"] = field(
        default="auto",
        metadata={"help": "Whether the cells are money, or loss ratios to multiply by premium."},
    )
    accident_date: str = field(
        default="",
        metadata={"help": "The heading of the dates that give the origin, in a listing."},
    )
    payment_date: str = field(
        default="",
        metadata={"help": "The heading of the payment dates, in a listing with several dates."},
    )
    dates: Literal["auto", "dmy", "mdy"] = field(
        default="auto",
        metadata={"help": "Whether 03/04/2024 in a listing has the day or the month first."},
    )
    rows: str = field(
        default="",
        metadata={
            "help": "Keeps only these rows of a listing or long table, as in Type: PAY, EXP."
        },
    )
    subtract: str = field(
        default="",
        metadata={"help": "Takes the amounts in these rows off, as in Type: Recovery, Salvage."},
    )
