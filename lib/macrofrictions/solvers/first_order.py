"""The stable solution of a linear rational-expectations model, by the QZ decomposition.

The model is   A E_t y(t+1) + B y(t) + C y(t-1) + D e(t) = 0,   with n elements in y, of which
k (the states s) appear with a lag, and m shocks. Its solution is   y(t) = P s(t-1) + Q e(t).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from ..model.compiler import Array

Indices = NDArray[np.intp]

# A root this close to the unit circle is a unit root. It counts as stable.
UNIT_MARGIN = 1e-6


@dataclass(frozen=True)
class StateSpace:
    """y(t) = P s(t-1) + Q e(t), where s is y[states]. P is n by k and Q is n by m."""

    P: Array
    Q: Array
    states: Indices


@dataclass(frozen=True)
class FirstOrder:
    """What the solver found.

    Attributes:
        verdict: "unique", "indeterminate", "explosive", "rank" (the count of roots is right
            but the stable ones do not span the states) or "singular" (dependent equations).
        roots: the model's roots, smallest first; infinite ones are left out.
        forward: how many elements of y appear with a lead.
        outside: how many roots lie outside the unit circle. Blanchard and Kahn's condition
            is that this equals `forward`.
        solution: None unless the verdict is "unique".
    """

    verdict: str
    roots: NDArray[np.complex128]
    forward: int
    outside: int
    solution: StateSpace | None = None


def solve_first_order(A: Array, B: Array, C: Array, D: Array, states: Indices) -> FirstOrder:
    """Solve the model, or say why it has no unique stable solution.

    Stack x(t) = (s(t-1), y(t)), so that the model reads  E x(t+1) = G x(t).  The QZ
    decomposition gives an orthogonal Z whose first columns span the paths that do not
    explode. There must be exactly k of them: then each s(t-1) picks one path, and
    P = Z21 inv(Z11). Putting E_t y(t+1) = P s(t) back into the model gives Q.
    """
    n, k = len(B), len(states)
    forward = int(A.any(axis=0).sum())
    rows, columns = balance(A, B, C)
    A, B, C = (rows[:, None] * matrix * columns for matrix in (A, B, C))
    if dependence(A, B, C) is not None:
        return FirstOrder("singular", np.array([], dtype=complex), forward, 0)

    select = np.eye(n)[states]
    E = np.block([[np.zeros((n, k)), A], [np.eye(k), np.zeros((k, n))]])
    G = np.block([[-C[:, states], -B], [np.zeros((k, k)), select]])
    _, _, alpha, beta, _, Z = linalg.ordqz(G, E, sort=_is_stable)
    finite = np.abs(beta) > 1e-10 * np.abs(alpha)
    roots = alpha[finite] / beta[finite]
    roots = roots[np.argsort(np.abs(roots), kind="stable")]
    stable = int(_is_stable(alpha, beta).sum())
    outside = k + forward - stable

    if stable != k:
        return FirstOrder("indeterminate" if stable > k else "explosive", roots, forward, outside)
    if k and linalg.svdvals(Z[:k, :k]).min() < 1e-10:
        return FirstOrder("rank", roots, forward, outside)
    P = np.linalg.solve(Z[:k, :k].T, Z[k:, :k].T).T
    Q = -np.linalg.solve(A @ P @ select + B, rows[:, None] * D)
    P = columns[:, None] * _without_dust(P) / columns[states]
    Q = columns[:, None] * _without_dust(Q)
    return FirstOrder("unique", roots, forward, outside, StateSpace(P, Q, states))


def balance(A: Array, B: Array, C: Array) -> tuple[Array, Array]:
    """Find scales for the equations and the variables that bring their coefficients near one.

    A model in dollars and one in trillions are then solved equally well. The scales are
    powers of two, so applying them loses no digits.
    """
    size = np.maximum(np.maximum(np.abs(A), np.abs(B)), np.abs(C))
    present = size > 1e-14 * np.minimum.outer(size.max(axis=1), size.max(axis=0))
    logs = np.log2(size, out=np.zeros_like(size), where=present)
    # Least squares: make log|coefficient| + row scale + column scale as near zero as can be.
    normal = np.block(
        [[np.diag(present.sum(axis=1)), present], [present.T, np.diag(present.sum(axis=0))]]
    )
    totals = np.concatenate([logs.sum(axis=1), logs.sum(axis=0)])
    scales = 2.0 ** np.round(np.linalg.solve(normal + 1e-6 * np.eye(len(totals)), -totals))
    return scales[: len(B)], scales[len(B) :]


def dependence(A: Array, B: Array, C: Array) -> tuple[Array, Array] | None:
    """Weigh the equations that depend on each other, and the variables they leave free.

    A well-posed model makes A z^2 + B z + C singular only at its roots. If it is singular at
    two arbitrary points, it is so everywhere. Returns None for a well-posed model.
    """
    for z in (0.61 + 0.83j, -0.77 + 0.59j):
        values = linalg.svdvals(A * z * z + B * z + C)
        if values[-1] > 1e-13 * values[0]:
            return None
    left, _, right = linalg.svd(A * z * z + B * z + C)
    return np.abs(left[:, -1]), np.abs(right[-1])


def _is_stable(alpha: Array, beta: Array) -> NDArray[np.bool_]:
    return np.abs(alpha) < (1 + UNIT_MARGIN) * np.abs(beta)


def _without_dust(matrix: Array) -> Array:
    """Zero what is only rounding error, so that a variable that never moves has no variance."""
    return np.where(np.abs(matrix) > 1e-13 * np.abs(matrix).max(axis=0), matrix, 0.0)
