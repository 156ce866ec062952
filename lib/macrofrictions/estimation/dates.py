"""Read a column of dates, however they are spelt, as consecutive months, quarters or years.

A spelling can have several readings: 01/04/1985 is in April or in January, and 1985:4 is a
quarter or a month. Each reading is tried on the whole column, and the one under which the
dates follow each other is taken. If two different ones do, the column is ambiguous.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise

import pandas as pd

from ..errors import ModelError

MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
TIME = re.compile(r"[ t]\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m|z|utc|[-+]\d\d:?\d\d)?$")
LONG, SHORT, NAME = r"(?P<y>(?:1[6-9]|2[01])\d\d)", r"(?P<y>\d{4}|\d\d)", r"(?P<m>[a-z]{3,9})\.?"
Q, M, D, GAP = r"(?P<q>[1-4])", r"(?P<m>\d\d?)", r"(?P<d>\d\d?)(?:st|nd|rd|th)?", r"[-/.:_, ]*"
BAR = r"[-/. ]+"

# The spellings in one list never conflict, so a column may mix them.
PLAIN = [
    rf"{SHORT}{GAP}(?:q|qtr|quarter) ?0?{Q}",
    rf"(?:q|qtr|quarter) ?{Q}{GAP}'?{SHORT}",
    rf"{Q}(?:st|nd|rd|th)? ?(?:q|qtr|quarter){GAP}{SHORT}",
    rf"{LONG}{GAP}q?(?P<q>i{{1,3}}|iv)",
    rf"{LONG}{GAP}m{M}",
    rf"{LONG}{BAR}{M}{BAR}{D}",
    rf"{LONG}(?P<m>\d\d)(?P<d>\d\d)",
    rf"{LONG}{GAP}{NAME}",
    rf"{NAME}{GAP}{SHORT}",
    rf"{D}{GAP}{NAME}{GAP}{SHORT}",
    rf"{NAME} {D},? {LONG}",
]
READINGS = {
    "day first": [*PLAIN, rf"{D}{BAR}{M}{BAR}{SHORT}"],
    "month first": [*PLAIN, rf"{M}{BAR}{D}{BAR}{SHORT}"],
    "quarters": [rf"{LONG}{GAP}0?{Q}"],
    "months": [*PLAIN, rf"{LONG}[-/.:_ ]{M}", rf"{LONG}(?P<m>\d\d)", rf"{M}[-/.]{LONG}"],
    "years": [LONG],
}

# A date as months since the year 0, and the length in months of the period that it names.
Stamp = tuple[int, int]
Reading = Callable[[str], Stamp | None]


def _matching(patterns: Sequence[str]) -> Reading:
    def read(text: str) -> Stamp | None:
        found = next(filter(None, (re.fullmatch(p, text) for p in patterns)), None)
        if found is None:
            return None
        parts = found.groupdict()
        year, month, span = int(parts["y"]), 1, 12
        year += 0 if year > 99 else 1900 if year >= 40 else 2000
        if quarter := parts.get("q"):
            month, span = 3 * (ROMAN.get(quarter) or int(quarter)) - 2, 3
        elif name := parts.get("m"):
            named = MONTHS.index(name[:3]) + 1 if name[:3] in MONTHS else 0
            month, span = int(name) if name.isdigit() else named, 1
        try:
            date(year, month, int(parts.get("d") or 1))
        except ValueError:
            return None
        return 12 * year + month - 1, span

    return read


def _fractional(text: str) -> Stamp | None:
    """1985.25 is the second quarter."""
    if re.fullmatch(rf"{LONG}([.,](0+|250*|50*|750*))?", text):
        return round(12 * float(text.replace(",", "."))), 3
    return None


def _serial(text: str) -> Stamp | None:
    """A spreadsheet's count of days, left behind when a cell loses its format."""
    if not re.fullmatch(r"[1-6]\d{4}(\.0+)?", text):
        return None
    day = date(1899, 12, 30) + timedelta(float(text))
    return (
        (12 * day.year + day.month - 1, 1)
        if day.day == 1 or (day + timedelta(1)).day == 1
        else None
    )


def _readings() -> Iterator[tuple[str, Reading]]:
    yield from ((name, _matching(patterns)) for name, patterns in READINGS.items())
    yield from (("fractions of a year", _fractional), ("day counts", _serial))


def _tidy(text: str) -> str:
    return TIME.sub("", " ".join(text.lower().split()))


def is_date(text: str) -> bool:
    return any(read(_tidy(text)) for _, read in _readings())


def periods(texts: Sequence[str], rows: Sequence[int]) -> pd.PeriodIndex:
    """Return the period of each text. `rows` are their row numbers, for errors."""
    answers, faults = {}, []
    for name, read in _readings():
        stamps = [read(_tidy(text)) for text in texts]
        known = [stamp for stamp in stamps if stamp]
        if len(known) < len(texts):
            j = stamps.index(None)
            problem = f"Row {rows[j]} has {texts[j]!r} for its date, unlike the other rows."
            faults.append((len(texts) - len(known), 0, problem))
            continue
        index, problems = _arrange(known, texts, rows)
        if problems:
            faults.append((0, len(problems), problems[0]))
        else:
            answers[tuple(map(str, index))] = name, index
    if len(answers) > 1:
        options = " or ".join(f"{name} (from {index[0]})" for name, index in answers.values())
        raise ModelError(
            f"The dates from row {rows[0]} ({texts[0]!r}) can be read as {options}. "
            "Write them as 1985Q1 or 1985-01-31."
        )
    if not answers:
        raise ModelError(min(faults)[2])
    return next(iter(answers.values()))[1]


def _arrange(
    stamps: list[Stamp], texts: Sequence[str], rows: Sequence[int]
) -> tuple[pd.PeriodIndex, list[str]]:
    """Find the frequency from the commonest step between dates, and list what breaks it."""
    months = [month for month, _ in stamps]
    order = sorted(range(len(months)), key=months.__getitem__)
    steps = [months[j] - months[i] for i, j in pairwise(order) if months[j] > months[i]]
    named = max(span for _, span in stamps)
    usual = min(steps, key=lambda step: (-steps.count(step), step), default=named)
    span = named if named > 1 or usual not in (3, 12) else usual
    index = pd.PeriodIndex(
        [pd.Period(year=month // 12, month=month % 12 + 1, freq="M") for month in months]
    ).asfreq({1: "M", 3: "Q", 12: "Y"}[span])
    problems = []
    for i, j in pairwise(order):
        pair = f"Rows {rows[i]} ({texts[i]}) and {rows[j]} ({texts[j]})"
        if index[i] == index[j]:
            problems.append(f"{pair} repeat {index[i]}. Keep one row for each month or quarter.")
        elif index[i] + 1 != index[j]:
            problems.append(f"{pair} leave a gap at {index[i] + 1}. Add it, with empty cells.")
    return index, problems
