"""Time the library beside a yardstick in the same run, with one thread each."""

import os

os.environ |= {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")}

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import macrofrictions as mf

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "reference" / "fh_data.csv"
FLOOR = "import pandas, scipy.linalg, scipy.optimize"
FIRST_RESPONSE = "import macrofrictions as mf; mf.load('liquidity_safety').solve().irf('e_m')"
ROUNDS = 3


def seconds(code: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], check=True)
    return time.perf_counter() - start


def first_response() -> None:
    runs = [(seconds(FLOOR), seconds(FIRST_RESPONSE)) for _ in range(5)]
    floor, first = (statistics.median(times) for times in zip(*runs, strict=True))
    print(f"importing pandas and SciPy  {floor:.2f} s")
    print(f"first impulse response      {first:.2f} s  ({first / floor:.2f} times that)")


def dynare_posterior(draws: pd.DataFrame) -> tuple[float, float]:
    """Return the time per draw of Dynare's faster filter, and its value at the last draw."""

    def theirs(name: str) -> str:
        name = name.replace("chi_", "chi").replace("omega", "om").replace("f_xx", "fpp")
        return name if name == "sigma_s" else name.replace("sigma_", "e_")

    with tempfile.TemporaryDirectory() as folder:
        for path in [DATA, *(ROOT / "scripts" / "dynare").iterdir()]:
            shutil.copy(path, folder)
        draws.rename(columns=theirs).to_csv(Path(folder) / "draws.csv", index=False)
        run = subprocess.run(
            ["octave-cli", "time_posterior.m"], cwd=folder, capture_output=True, text=True
        )
    results = re.findall(r"RESULT (\S+) (\S+)", run.stdout)
    if not results:
        sys.exit(f"Dynare did not run. Install dynare and octave-io.\n{run.stderr[-1000:]}")
    return min((float(duration), float(value)) for duration, value in results)


def log_posterior() -> None:
    posterior = mf.load_posterior("liquidity_safety", mf.read_data(DATA))
    draws = posterior.start * (1 + 0.002 * np.random.default_rng(0).normal(size=(2000, 29)))
    posterior(posterior.start)  # loads the compiled code
    ours, dynares = [], []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        values = [posterior(draw) for draw in draws]
        ours.append((time.perf_counter() - start) / len(draws))
        if shutil.which("octave-cli"):
            duration, value = dynare_posterior(pd.DataFrame(draws[-100:], columns=posterior.names))
            if abs(value - values[-1]) > 1e-3:
                sys.exit(f"Dynare's log posterior is {value}, and ours is {values[-1]}.")
            dynares.append(duration)
    print(f"one log posterior           {1000 * statistics.median(ours):.2f} ms")
    if dynares:
        theirs = statistics.median(dynares)
        ratio = theirs / statistics.median(ours)
        print(f"the same in Dynare          {1000 * theirs:.1f} ms  ({ratio:.1f} times that)")
    else:
        print("Install Debian's dynare and octave-io to compare with it.")


if __name__ == "__main__":
    first_response()
    log_posterior()
