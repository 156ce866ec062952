"""Solve the maintenance model in this process, and report its time and peak memory.

Usage: benchmark_grid.py POINTS_OF_DEBT [plain]
"""

import resource
import sys
import time

import numpy as np
from plain_iteration import plain_iteration

from macrofrictions.economics.lumpy_investment.calibration import Calibration
from macrofrictions.economics.lumpy_investment.programs import maintenance

c = Calibration(debts=int(sys.argv[1]))
c.shocks()  # imports quantecon
times = []
for _ in range(3 if sys.argv[2:] else 1):
    policy = None  # so that the peak is that of one solution
    start = time.perf_counter()
    policy = maintenance(c).solve(tolerance=1e-6, progress=False)
    times.append(time.perf_counter() - start)
assert policy is not None
ours = float(np.median(times))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
print(f"{policy}: {ours:.1f} s, {peak:.2f} GB")
if sys.argv[2:]:
    plain_iteration(Calibration(debts=2), 1)  # compiles it
    start = time.perf_counter()
    values, sweeps = plain_iteration(c, 1e-6)
    theirs = time.perf_counter() - start
    gap = np.abs(values.transpose(4, 3, 0, 1, 2).ravel() - policy.table().value).max()
    if gap > 2e-6:
        sys.exit(f"The two sets of values differ by {gap}.")
    print(f"{sweeps} compiled plain sweeps: {theirs:.1f} s  ({theirs / ours:.1f} times that)")
