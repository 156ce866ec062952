"""Bellman's equation for a few choices on a large grid.

An array over all states has three groups of axes, in this order: the independent shocks, the
persistent shocks, and the states that choices move. An axis along which nothing varies has length
one. A *position* is a point on the last two groups, which is all that carries over from one period
to the next. So we iterate on W, the expected value of ending the period at each position:

    V = max over choices of  payoff + discount * W(position chosen)
    W = E[V next period | the persistent shocks now]
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, bicgstab

from ..model.compiler import Array

# About this many states are compared at a time, so that they stay in the processor's cache.
BLOCK = 100_000


@dataclass(frozen=True)
class Branch:
    """One way in which a choice can turn out.

    `lottery` has a row for each point of `shape`, and in it the weights of linear interpolation
    on the positions around the next one. Every row holds the same number of entries.
    """

    chance: Array
    survival: Array
    shape: tuple[int, ...]
    lottery: sparse.csr_array


@dataclass(frozen=True)
class Choice:
    payoff: Array  # expected over the branches; minus infinity where the choice is not allowed
    branches: Sequence[Branch]


@dataclass(frozen=True)
class Problem:
    shape: tuple[int, ...]
    odds: Array  # of the independent shocks, with an axis for each
    chain: Array  # the transition matrix of all the persistent shocks together
    choices: Sequence[Choice]
    discount: float

    @property
    def positions(self) -> int:
        return math.prod(self.shape) // self.odds.size

    def average(self, values: Array) -> Array:
        """Average over the independent shocks, which leaves a value for each position."""
        return self.odds.ravel() @ values.reshape(self.odds.size, -1)

    def expect(self, values: Array) -> Array:
        """Take the expectation of next period's values by position."""
        return (self.chain @ values.reshape(len(self.chain), -1)).ravel()


def improve(problem: Problem, W: Array) -> tuple[Array, Array]:
    """Return the value of the best choice in each state, and its number. The first wins a tie."""
    best, policy = np.full(problem.shape, -np.inf), np.zeros(problem.shape, np.int16)
    later = problem.discount * W
    ahead = [
        [(b.chance, (b.lottery @ later).reshape(b.shape) * b.survival) for b in choice.branches]
        for choice in problem.choices
    ]
    for block in _blocks(problem.shape, problem.odds.ndim):
        highest, chosen = best[block], policy[block]
        for number, choice in enumerate(problem.choices):
            value = _part(choice.payoff, block)
            for chance, worth in ahead[number]:
                value = value + _part(chance, block) * _part(worth, block)
            np.copyto(chosen, number, where=value > highest)
            np.maximum(highest, value, out=highest)
    return best, policy


def _blocks(shape: tuple[int, ...], whole: int) -> Iterator[tuple[slice, ...]]:
    """Cut the grid into pieces of about BLOCK states, sparing the first `whole` axes if we can.

    Expected values do not vary along those, so one piece of them then serves many states.
    """
    steps = list(shape)
    for axis in [*range(whole, len(shape)), *range(whole)]:
        steps[axis] = min(shape[axis], max(1, BLOCK * shape[axis] // math.prod(steps)))
    cuts = zip(shape, steps, strict=True)
    return product(*([slice(j, j + step) for j in range(0, n, step)] for n, step in cuts))


def _part(values: Array, block: tuple[slice, ...]) -> Array:
    pairs = zip(block, values.shape, strict=True)
    return values[tuple(cut if n > 1 else slice(None) for cut, n in pairs)]


def transition(problem: Problem, policy: Array) -> sparse.csr_array:
    """Return the chance of going from each position to each other within a period, and surviving.

    The persistent shocks have not yet moved.
    """
    n, parts = problem.positions, []
    odds = problem.odds.reshape(problem.odds.shape + (1,) * (policy.ndim - problem.odds.ndim))
    axes = list(range(policy.ndim))
    for number, choice in enumerate(problem.choices):
        chosen = policy == number
        for branch in choice.branches if chosen.any() else ():
            kept = [axis for axis in axes if branch.shape[axis] > 1]
            factors = (chosen, axes, odds * branch.survival, axes, branch.chance, axes)
            weight = np.einsum(*factors, kept)
            rows = np.flatnonzero(weight > 0).astype(branch.lottery.indices.dtype)
            part = branch.lottery[rows].tocoo()
            parts.append((weight.ravel()[rows][part.row] * part.data, rows[part.row] % n, part.col))
    chances, origins, targets = map(np.concatenate, zip(*parts, strict=True))
    matrix = sparse.csr_array((chances, (origins, targets)), shape=(n, n))
    matrix.eliminate_zeros()
    return matrix


def evaluate(problem: Problem, moves: sparse.csr_array, change: Array) -> Array:
    """Return all that W would gain if a policy were kept for ever, given its first period's gain.

    That is the solution of a linear system:  gain = change + E[moves @ gain], where `moves` is the
    policy's discounted transition. A rough answer will do, since the next improvement corrects it.
    """

    def net(gain: Array) -> Array:
        return gain - problem.expect(moves @ gain)

    # The solver's tests for a breakdown assume numbers near one.
    size = np.abs(change).max()
    operator = LinearOperator(moves.shape, net, dtype=float)
    with np.errstate(all="ignore"):
        gain = size * bicgstab(operator, change / size, rtol=0.01, maxiter=200)[0]
    if np.abs(net(gain) - change).max() < size / 2:
        return gain
    gain = change  # it went astray, as it can on a pure cycle: add up the periods one by one
    for _ in range(200):
        gain = change + problem.expect(moves @ gain)
    return gain


def iterate(problem: Problem, evaluating: bool) -> Iterator[tuple[Array, Array, float]]:
    """Yield ever better values and policies, each with a bound on the error in the values.

    The map from W to W is a contraction. So if it moves W by at most d, then V is within
    d * discount / (1 - discount) of the solution on this grid, however W was found.
    """
    W, followed, bound = np.zeros(problem.positions), np.array(-1), np.inf
    while True:
        V, policy = improve(problem, W)
        change = problem.expect(problem.average(V)) - W
        last, bound = bound, np.abs(change).max() * problem.discount / (1 - problem.discount)
        yield V, policy, bound
        if evaluating:
            altered = np.count_nonzero(policy != followed) / policy.size
            if altered > 1e-4 or (
                altered and bound > last / 10
            ):  # else the last matrix is near enough
                followed, moves = policy, problem.discount * transition(problem, policy)
            change = evaluate(problem, moves, change)
        W = W + change
