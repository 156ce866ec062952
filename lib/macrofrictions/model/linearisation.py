"""The first-order approximation around the steady state, with one lead and one lag."""

import warnings
from collections.abc import Mapping

import numpy as np

from ..errors import KinkError, ModelWarning
from .compiler import Array, Program
from .expressions import Apply, Expression, Symbol, parts, symbols
from .system import System


class Linearisation:
    """Where each derivative goes in  A E_t y(t+1) + B y(t) + C y(t-1) + D e(t) = 0.

    Longer leads and lags get extra elements of y: x(-3) is the lag of an element that holds
    x(-2), which is the lag of one that holds x(-1). A past shock is remembered in the same
    way. A future shock has expectation zero, and drops out.

    Attributes:
        elements: what each element of y holds. The model's variables come first.
        states, forward: the positions in y of the elements that appear with a lag, or a lead.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        program = system.program
        variables = set(system.variables)
        terms = [
            (entry, row, symbol)
            for entry, (row, column) in enumerate(zip(program.rows, program.columns, strict=True))
            if not (symbol := program.inputs[column]).steady
            and (symbol.name in variables or (symbol.name in system.shocks and symbol.shift <= 0))
        ]
        held = [Symbol(name) for name in system.variables]
        for *_, symbol in terms:
            direction = 1 if symbol.shift > 0 else -1
            held += [Symbol(symbol.name, shift) for shift in range(0, symbol.shift, direction)]
        self.elements = list(dict.fromkeys(held))
        self._position = {element: j for j, element in enumerate(self.elements)}
        n = len(self.elements)

        self._entries = np.array([entry for entry, _, _ in terms], dtype=int)
        self._rows = program.rows[self._entries]
        self._columns = np.array([self.column(symbol) for *_, symbol in terms], dtype=int)
        dynamic = self._rows < len(system.equations)
        self._entries, self._rows = self._entries[dynamic], self._rows[dynamic]
        self._columns = self._columns[dynamic]

        # Each extra element equals the dated symbol that it holds.
        extra = np.arange(len(variables), n)
        sources = np.array([self.column(self.elements[j]) for j in extra], dtype=int)
        self._blank = np.zeros((n, 3 * n + len(system.shocks)))
        self._blank[extra, n + extra] = 1.0
        self._blank[extra, sources] = -1.0
        used = np.union1d(self._columns, sources)
        self.states = used[(used >= 2 * n) & (used < 3 * n)] - 2 * n
        self.forward = used[used < n]

        self._kinks = [
            (equation.name, part.operation, _branches(part), Program(_branches(part)))
            for equation in system.equations
            for part in parts(equation.residual)
            if isinstance(part, Apply) and part.operation in ("max", "min", "abs")
        ]

    def column(self, symbol: Symbol) -> int:
        """Find a dated symbol's column in the block row [A B C D]. A KeyError if it has none."""
        n = len(self.elements)
        if symbol.shift > 0:
            return self._position[Symbol(symbol.name, symbol.shift - 1)]
        if symbol.shift < 0:
            return 2 * n + self._position[Symbol(symbol.name, symbol.shift + 1)]
        if symbol.name in self.system.shocks:
            return 3 * n + self.system.shocks.index(symbol.name)
        return n + self._position[symbol]

    def matrices(self, values: Mapping[str, float]) -> tuple[Array, Array, Array, Array]:
        """Return A, B, C and D at a steady state, for deviations in levels."""
        self._check_kinks(values)
        block = self.block(self.system.dated(self.system.point(values))[1])
        n = len(self.elements)
        lead, current, lag, shock = np.split(block, [n, 2 * n, 3 * n], axis=1)
        return lead, current, lag, shock

    def block(self, derivatives: Array) -> Array:
        """Put the system's derivatives into the block row [A B C D]."""
        block = self._blank.copy()
        block[self._rows, self._columns] = derivatives[self._entries]
        return block

    @property
    def kinked(self) -> bool:
        return bool(self._kinks)

    def _check_kinks(self, values: Mapping[str, float]) -> None:
        """A line follows one branch of a max or min, so the steady state must pick one."""
        moving = {*self.system.variables, *self.system.shocks}
        for name, operation, branches, program in self._kinks:
            moves = [any(s.name in moving and not s.steady for s in symbols(b)) for b in branches]
            first, second = program(np.array([values.get(s.name, 0.0) for s in program.inputs]))[0]
            if any(moves) and np.isclose(first, second, rtol=1e-12, atol=1e-12):
                raise KinkError(
                    f"The steady state sits on the kink of {operation}() in equation '{name}', "
                    "where there is no derivative. Move the bound, or keep only one branch."
                )
            active = int((second > first) == (operation == "max"))
            if operation != "abs" and any(moves) and not moves[active]:
                warnings.warn(
                    f"The bound in equation '{name}' binds in the steady state, so the "
                    "first-order solution never leaves it.",
                    ModelWarning,
                    stacklevel=4,
                )


def _branches(kink: Apply) -> tuple[Expression, ...]:
    return (*kink.arguments, 0.0)[:2]
