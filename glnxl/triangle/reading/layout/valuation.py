"""When the triangle stands: by the options `valuation` and `partial`, and what the range shows."""

import re
from dataclasses import dataclass, field
from math import isnan

from glnxl.errors import InputError
from glnxl.triangle.cells import label_text, quoted
from glnxl.triangle.periods import GRAIN_WORDS, day_name
from glnxl.triangle.reading.labels.dates import parse_valuation
from glnxl.triangle.reading.layout.grain import Timeline
from glnxl.triangle.reading.layout.part_period import Shown
from glnxl.triangle.reading.options import Reading

MONTHS_PASSED = re.compile(r"(\d+(?:\.\d+)?) ?m(?:onths?)?", re.IGNORECASE)
_WEEK = 0.25  # in months: books that close on a weekday are this close to their month's end


@dataclass
class Valuation:
    """The latest calendar period, and the share of it that its amounts cover."""

    timeline: Timeline
    period: int
    elapsed: float = 1.0
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def settle(
        self, labels: Shown | None, title: Shown | None, reach: int, reading: Reading
    ) -> None:
        """Start from the latest diagonal. `reach` is the last one that a valuation may ask for."""
        if reading.valuation:
            self._by_option(labels or title, reach, reading)
        elif labels:
            self._by_range(labels, reading)
        elif title and title.is_short and reading.partial == "error":
            self.warnings.append(self._title_doubt(title))
        elif title:
            self._by_range(title, reading)
        elif reading.partial in ("use", "omit") and not reading.group:
            self._with_nothing_shown(reading)
        if self.elapsed != 1:
            self._treat_short_period(reading)

    @property
    def _name(self) -> str:
        return label_text(self.timeline.name(self.period))

    def _covering(self, share: float) -> str:
        if isnan(share):
            return f"only part of the period {self._name}"
        part = f"{share * self.timeline.months:.3g} of the {self.timeline.months} months of"
        part = f"{share:.0%} of" if self.timeline.months == 1 else part
        return f"{'all of' if share > 0.99 else part} the period {self._name}"

    def _by_range(self, shown: Shown, reading: Reading) -> None:
        if not shown.is_short:
            return
        is_unknown = isnan(shown.share)
        if reading.partial == "error" or (reading.partial == "use" and is_unknown):
            use = (
                f"valuation to its date, as in {self._example()}," if is_unknown else "partial=use"
            )
            raise InputError(
                f"By {shown.by} the latest diagonal covers {self._covering(shown.share)}. "
                f"Set {use} to reserve as at that date, or partial=omit to leave it out and "
                "reserve as at the end of the period before."
            )
        self.elapsed = shown.share

    def _title_doubt(self, title: Shown) -> str:
        """Only a warning, since the date may be the end of a financial year."""
        return (
            f"By {title.by} the latest diagonal may cover {self._covering(title.share)}, and then "
            "the reserve is wrong: set partial=use. If the period ends on that date, as a "
            "financial year may, set partial=whole."
        )

    def _with_nothing_shown(self, reading: Reading) -> None:
        text = (
            f"partial={reading.partial} is set, but nothing in the range shows a short period. "
            f"Set valuation to the date of the latest amounts, as in {self._example()}."
        )
        if reading.partial == "use" and self.timeline.months > 3:
            raise InputError(text)
        self.warnings.append(f"The latest diagonal is taken as a whole period. {text}")

    def _example(self) -> str:
        timeline = self.timeline
        passed = max(timeline.months * 3 // 4, 1)
        if timeline.zero is None or timeline.is_fiscal:
            return f"valuation={passed} months"
        return f"valuation={day_name(timeline.start(self.period) + passed)}"

    def _by_option(self, shown: Shown | None, reach: int, reading: Reading) -> None:
        period, share = self._asked(reading, reach)
        asked = f"valuation is {quoted(reading.valuation)}"
        latest = self.period if period <= self.period else reach
        if period > latest:
            raise InputError(
                f"{asked}, but the latest amounts are of the period {self._name}. Select a range "
                "that reaches the valuation date, or correct the option."
            )
        is_latest, self.period, self.elapsed = period == self.period, period, share
        if period < latest:
            if share < 1 and reading.partial != "omit":
                raise self._only_whole(asked)
            self.notes.append(f"Amounts after the period {self._name} are left out, by valuation.")
        elif is_latest and shown and self._contradicts(shown, share):
            if not shown.is_short and share < 1:
                if reading.partial != "omit":
                    raise self._only_whole(f"{asked}. By {shown.by} the period is complete")
            else:
                raise InputError(
                    f"{asked}, but by {shown.by} the latest diagonal covers "
                    f"{self._covering(shown.share)}. Correct the one that is wrong."
                )
        elif share < 1 and not shown and reading.partial in ("error", "use"):
            self.warnings.append(
                f"Only the option valuation says that the latest diagonal is short. Check that "
                f"its amounts stop at that date, and that the earlier diagonals are whole "
                f"{GRAIN_WORDS[self.timeline.months]} periods. If every diagonal is as at that "
                "time of year, label the ages so, as in 9, 21, 33."
            )

    def _contradicts(self, shown: Shown, share: float) -> bool:
        if isnan(shown.share):
            return share == 1 and not self.timeline.is_fiscal
        is_whole = share == 1 and not shown.is_short
        return not is_whole and abs(shown.share - share) * self.timeline.months > _WEEK

    def _only_whole(self, lead: str) -> InputError:
        timeline, way_out = self.timeline, "Correct the option"
        if timeline.zero is not None and not timeline.is_fiscal:
            before, after = (day_name(timeline.start(self.period + at)) for at in (0, 1))
            way_out = f"Set valuation={before} or valuation={after}"
        return InputError(
            f"{lead}: the date falls within the period {self._name}, and the range has amounts "
            f"only for the whole of it. {way_out}, or use finer data."
        )

    def _asked(self, reading: Reading, reach: int) -> tuple[int, float]:
        """The period that the option names, and the share of it."""
        timeline, text = self.timeline, reading.valuation
        if months := MONTHS_PASSED.fullmatch(text):
            return self.period, (float(months[1]) % timeline.months / timeline.months) or 1.0
        for period in range(max(reach, self.period) + 1):
            if label_text(timeline.name(period)).lower() == text.lower():
                return period, 1.0
        end = parse_valuation(text, reading.dates)
        if timeline.is_fiscal:
            raise InputError(
                "The labels do not say in which month their years begin, so a date cannot be "
                f"placed. Write valuation={self._name} if that period is complete, or else the "
                f"months of it that have passed, as in {self._example()}."
            )
        if timeline.zero is None:
            self.warnings.append(
                f"The range has no dates, so nothing is left out: its latest diagonal is taken as "
                f"at {day_name(end)}, in {GRAIN_WORDS[timeline.months]} periods counted from "
                "January. If they have another length, set grain."
            )
        return timeline.place(end, self.period)

    def _treat_short_period(self, reading: Reading) -> None:
        lead = f"The latest diagonal covers {self._covering(self.elapsed)}"
        if reading.partial == "omit":
            self.warnings.append(
                f"{lead}. It is left out, so the reserve is as at the valuation before it and "
                "includes what has been paid since."
            )
            self.period, self.elapsed = self.period - 1, 1.0
        elif reading.partial == "whole":
            self.warnings.append(f"{lead}, but is taken as a whole one.")
            self.elapsed = 1.0
        else:
            self.notes.append(f"{lead}.")
