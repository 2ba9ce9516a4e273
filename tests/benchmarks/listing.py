"""`glnxl forecast` on a long listing and a long table, beside pandas' read and group-by.

Each is a whole process.

python -m tests.benchmarks.listing
"""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROUNDS = 3
PANDAS = """
import sys
import pandas as pd
dates = ["Accident date", "Payment date"]
rows = pd.read_csv(sys.argv[1], parse_dates=dates, date_format=sys.argv[2])
years = [rows[each].dt.year for each in dates]
print(rows["Amount"].groupby(years).sum().sum())
"""
PANDAS_LONG_TABLE = """
import sys
import pandas as pd
rows = pd.read_csv(sys.argv[1])
print(rows.groupby(["Origin", "Development"])["Amount"].sum().sum())
"""
SPELLINGS = {"ISO dates": "%Y-%m-%d", "day first": "%d/%m/%Y"}


def write_listing(path, count, spelling):
    """Ten accident years of payments, with a claim number and a class."""
    random, start = np.random.default_rng(0), np.datetime64("2015-01-01")
    days = [day.item().strftime(spelling) for day in np.arange(start, np.datetime64("2025-01-01"))]
    with path.open("w") as file:
        file.write("Claim,Line,Accident date,Payment date,Amount\n")
        for first in range(0, count, 10_000):
            accidents = random.integers(len(days), size=20_000)
            paid = accidents + random.exponential(500, size=20_000).astype(int)
            kept = np.flatnonzero(paid < len(days))[:10_000]
            amounts = random.lognormal(7, 1, size=len(kept)).tolist()
            rows = zip(accidents[kept].tolist(), paid[kept].tolist(), amounts, strict=True)
            file.writelines(
                f"C{number},{('Motor', 'Home')[number % 2]},{days[accident]},{days[on]},{x:.2f}\n"
                for number, (accident, on, x) in enumerate(rows, first)
            )


def write_long_table(path, count):
    """Ten origins of payments, with many rows for each cell."""
    random = np.random.default_rng(0)
    cells = [(2015 + origin, age + 1) for origin in range(10) for age in range(10 - origin)]
    picked = random.integers(len(cells), size=count)
    amounts = random.lognormal(7, 1, size=count) * 0.6 ** np.array(cells)[picked, 1]
    with path.open("w") as file:
        file.write("Origin,Development,Amount\n")
        rows = zip(picked.tolist(), amounts.tolist(), strict=True)
        file.writelines(f"{cells[at][0]},{cells[at][1]},{x:.2f}\n" for at, x in rows)


def run(*arguments):
    """Processor seconds, the most memory held in MB (on Linux), and what was printed."""
    with subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        printed = process.stdout.read()
        _, status, used = os.wait4(process.pid, 0)
    assert status == 0
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, printed


def compare(path, rounds, pandas, *arguments, options=""):
    forecast = "-m", "glnxl", "forecast", path, "--csv", "--options", options
    ours = min(run(*forecast) for _ in range(rounds))
    theirs = min(run("-c", pandas, path, *arguments) for _ in range(rounds))
    *_, total = csv.DictReader(ours[2].splitlines())
    assert np.isclose(float(total["Latest"]), float(theirs[2]), rtol=1e-10)
    return (
        f"{ours[0]:.1f} s and {ours[1]:.0f} MB; pandas {theirs[0]:.1f} s and {theirs[1]:.0f} MB; "
        f"{ours[0] / theirs[0]:.1f} times pandas' time"
    )


def main():
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "listing.csv"
        for title, spelling in SPELLINGS.items():
            write_listing(path, 1_000_000, spelling)
            print(f"1,000,000 rows, {title}: {compare(path, ROUNDS, PANDAS, spelling)}")
        write_long_table(path, 1_000_000)
        found = compare(path, ROUNDS, PANDAS_LONG_TABLE, options="repeats=sum")
        print(f"1,000,000 rows, a long table: {found}")
        write_listing(path, 5_000_000, "%Y-%m-%d")
        print(f"5,000,000 rows: {compare(path, 1, PANDAS, '%Y-%m-%d')}")


if __name__ == "__main__":
    main()
