"""Find the peak of a function of unrestricted arguments, and its curvature there."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize

from ..model.compiler import Array

Function = Callable[[Array], float]


def climb(function: Function, start: Array) -> tuple[Array, Array]:
    """Return the highest point found, and minus the Hessian there.

    BFGS does most of the work, in coordinates scaled by the curvature at the start. Newton
    steps finish it, so that the Hessian is taken where the gradient really is zero.
    """
    floor = function(start) - 1e3  # what a rejected point is worth to the line search
    scales = natural_steps(function, start)

    def objective(x: Array) -> float:
        return -max(function(start + scales * x), floor)

    options = {"gtol": 0.02, "eps": 1e-5, "maxiter": 100 * len(start)}
    x = start + scales * minimize(objective, 0 * start, method="BFGS", options=options).x
    for _ in range(20):
        scales = 0.01 * natural_steps(function, x)
        gradient, curvature = _derivatives(function, x, scales)
        if not np.isfinite(curvature).all():
            break
        values, vectors = np.linalg.eigh(curvature)
        step = vectors @ (vectors.T @ gradient / np.maximum(np.abs(values), 1e-8))
        if gradient @ step < 1e-6:
            break
        height = function(x)
        trials = (x + scales * step / 2**halvings for halvings in range(12))
        better = next((trial for trial in trials if function(trial) > height), None)
        if better is None:
            break
        x = better
    return x, curvature / np.outer(scales, scales)


def natural_steps(function: Function, x: Array) -> Array:
    """Return about one standard deviation for each argument, with the others held fixed."""
    height, steps = function(x), np.ones(len(x))
    for j, unit in enumerate(np.eye(len(x))):
        for h in (1e-2, 1e-4, 1e-6):
            bend = abs(function(x + h * unit) + function(x - h * unit) - 2 * height) / h**2
            steps[j] = min(1.0, bend**-0.5) if 0 < bend < np.inf else h
            if bend * h**2 < 1:
                break
    return steps


def _derivatives(function: Function, x: Array, steps: Array) -> tuple[Array, Array]:
    """Take central differences: the gradient and minus the Hessian, per unit of `steps`."""
    moves, height = np.diag(steps), function(x)
    up, down = (np.array([function(x + sign * move) for move in moves]) for sign in (1, -1))
    with np.errstate(invalid="ignore"):
        own = 2 * height - up - down
        curvature = np.diag(own)
        for i in range(len(x)):
            for j in range(i):
                move = moves[i] + moves[j]
                joint = 2 * height - function(x + move) - function(x - move)
                curvature[i, j] = curvature[j, i] = (joint - own[i] - own[j]) / 2
        return (up - down) / 2, curvature


def flattest(matrix: Array) -> tuple[float, Array]:
    """Return the least curvature of a matrix scaled to a unit diagonal, and its direction."""
    scale = np.sqrt(np.abs(np.diag(matrix)))
    if (scale == 0).any():
        return 0.0, 1.0 * (scale == 0)
    values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
    return float(values[0]), vectors[:, 0]
