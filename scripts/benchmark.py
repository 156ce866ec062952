"""Time a new process from its start to the first impulse response of the largest model."""

import statistics
import subprocess
import sys
import time

FLOOR = "import pandas, scipy.linalg, scipy.optimize"
FIRST_RESPONSE = "import macrofrictions as mf; mf.load('liquidity_safety').solve().irf('e_m')"


def seconds(code: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], check=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    runs = [(seconds(FLOOR), seconds(FIRST_RESPONSE)) for _ in range(5)]
    floor, first = (statistics.median(times) for times in zip(*runs, strict=True))
    print(f"importing pandas and SciPy  {floor:.2f} s")
    print(f"first impulse response      {first:.2f} s  ({first / floor:.2f} times that)")
