"""Rebuild data/us_*.csv from the FRED snapshot in Debian's gretl-data, version 2022c-1.

    apt-get download gretl-data=2022c-1
    dpkg-deb -x gretl-data_2022c-1_all.deb gretl
    python scripts/rebuild_data.py gretl/usr/share/gretl/db

A file that is already there is compared with the snapshot, and replaced only with --replace.
"""

import argparse
import hashlib
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

SHA256 = {
    "fedstl.bin": "c854c3526a55514ce49b8a7b9a485a3ce359e96238a58d8d8abfcf110ab45909",
    "fedstl.idx": "1d5c3e045a12f1b5b8a3ad59de13ffac3fdb632b68352a6f6a5c5e25dc59700e",
}
MISSING = -999
MOODYS = "Moody's"
SOURCES = {
    "Bureau of Economic Analysis": "GDP GDPC1 GCE PCEC PCND PCESV PCDG GPDI JCXFE",
    "Congressional Budget Office": "GDPPOT",
    "Bureau of Labor Statistics": "COMPNFB HOANBS CNP16OV PPIACO",
    "Federal Reserve Board": "FEDFUNDS TB3MS CPN3M GS10 GS20 GS30 M2SL "
    "LOANS INVEST LOANINV TOTRESNS REQRESNS",
    "Federal Reserve Bank of St. Louis": "M1V",
    MOODYS: "AAA BAA",
}
TERMS = {
    MOODYS: "copyright Moody's",
    "Federal Reserve Bank of St. Louis": "a ratio of US government series",
}


def read_database(folder: Path) -> dict[str, tuple[str, pd.Series]]:
    """Return the title and values of each monthly or quarterly series, by FRED code.

    The index has a title line, then two lines a series: its code and title; its frequency,
    first and last date, and length. The values follow each other as 32-bit floats.
    """
    for name, digest in SHA256.items():
        if not (folder / name).is_file():
            sys.exit(f"{folder / name} is missing. Give the db folder of gretl-data 2022c-1.")
        if hashlib.sha256((folder / name).read_bytes()).hexdigest() != digest:
            sys.exit(f"{folder / name} is another vintage. The book uses gretl-data 2022c-1.")
    lines = (folder / "fedstl.idx").read_text(encoding="latin-1").splitlines()[1:]
    values = np.fromfile(folder / "fedstl.bin", dtype="<f4")
    database, position = {}, 0
    for heading, span in zip(lines[::2], lines[1::2], strict=True):
        code, title = heading.split(maxsplit=1)
        frequency, first, *_, length = span.split()
        chunk = values[position : (position := position + int(length))]
        if frequency in "MQ":
            start = first.replace(".", "Q" if frequency == "Q" else "-")
            series = pd.Series(chunk, pd.period_range(start, periods=len(chunk), freq=frequency))
            database[code.upper()] = title, series.mask(series == MISSING)
    return database


def tables(database: dict[str, tuple[str, pd.Series]]) -> dict[str, str]:
    """Return the text of each file."""
    catalogue = []
    columns: dict[str, dict[str, pd.Series]] = {"monthly": {}, "quarterly": {}}
    for source, codes in SOURCES.items():
        for code in codes.split():
            title, series = database[code]
            frequency = "monthly" if series.index.freqstr == "M" else "quarterly"
            series = series.loc["1947":"2022-09"]  # potential output runs on, as a projection
            columns[frequency][code] = series
            meaning, units, adjustment = title.rsplit(", ", 2)
            catalogue.append(
                {
                    "code": code,
                    "meaning": re.sub(r" \(DISCONTINUED\)", "", meaning),
                    "units": f"{units}, {adjustment}",
                    "frequency": frequency,
                    "span": f"{series.first_valid_index()} to {series.last_valid_index()}",
                    "source": source,
                    "terms": TERMS.get(source, "US government work"),
                }
            )
    files = {"us_series.csv": pd.DataFrame(catalogue).to_csv(index=False, lineterminator="\n")}
    for frequency, label in (("monthly", "month"), ("quarterly", "quarter")):
        table = pd.DataFrame(columns[frequency]).rename_axis(label)
        files[f"us_{frequency}.csv"] = table.to_csv(lineterminator="\n")
    return files


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("database", type=Path, help="the folder that holds fedstl.bin")
    parser.add_argument("--into", type=Path, default=Path(__file__).resolve().parents[1] / "data")
    parser.add_argument("--replace", action="store_true", help="replace files that differ")
    options = parser.parse_args()

    files = {
        options.into / name: text for name, text in tables(read_database(options.database)).items()
    }
    changed = [p for p, text in files.items() if p.exists() and p.read_bytes() != text.encode()]
    if changed and not options.replace:
        sys.exit(f"{changed[0]} differs from the snapshot. Nothing was written: see --replace.")
    options.into.mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        draft = path.with_suffix(".part")
        draft.write_bytes(text.encode())
        draft.replace(path)
        print(f"wrote {path}")


if __name__ == "__main__":
    main()
