"""Time and peak memory of reading a table, against its rows.

Run `python tests/benchmarks/reading.py`. A ratio near 1 means growth in line with the rows.
"""

import io
import time
import tracemalloc

import numpy as np
import pandas as pd

from relnb.tables import read_life_data, read_life_tests


def life_data(rows):
    """Nearly every time is distinct, which is the reader's slowest case."""
    random = np.random.default_rng(1)
    times = (1 + 1000 * random.weibull(2, rows)).round(5)
    return pd.DataFrame({"time": times, "status": random.choice(["F", "S"], rows), "temp": 125})


def vendor_lots(rows):
    return b"Qty;Duration;Tj;Fails\n" + b"3 x 77;1000 hrs;125C;0\n" * rows


def workbook(rows):
    file = io.BytesIO()
    life_data(rows).to_excel(file, index=False, engine="xlsxwriter")
    return file.getvalue()


CASES = [
    ("life data, CSV", read_life_data, lambda n: life_data(n).to_csv(index=False).encode(), 2e6),
    ("lots with units, CSV", read_life_tests, vendor_lots, 2e6),
    ("life data, xlsx", read_life_data, workbook, 2e5),
]


def measure(read, data):
    """Seconds, and the peak of what Python and NumPy allocate, in MB."""
    start = time.perf_counter()
    read(data)
    seconds = time.perf_counter() - start
    tracemalloc.start()
    read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([seconds, peak / 2**20])


def main():
    print(f"{'':22}{'rows':>10}{'s':>7}{'MB':>7}   time and memory a row, against a tenth as many")
    for name, read, make, most in CASES:
        small, large = (measure(read, make(int(rows))) for rows in (most / 10, most))
        ratios = large / small / 10
        print(f"{name:22}{most:10,.0f}{large[0]:7.1f}{large[1]:7.0f}   {ratios.round(2)}")


if __name__ == "__main__":
    main()
