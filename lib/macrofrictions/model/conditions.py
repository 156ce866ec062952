"""First-order conditions, taken by SymPy from a stated problem."""

from collections.abc import Collection, Iterable, Mapping

import sympy as sp

from ..errors import ModelError, require_known, require_mapping, require_names
from .equations import Equations
from .expressions import Symbol
from .notation import Notation
from .parser import parse_expression, require_name
from .symbolic import as_equation, dated, names_in, shift, symbolic, to_sympy


def first_order_conditions(
    objective: str,
    constraints: Mapping[str, str] | None = None,
    *,
    choices: Iterable[str],
    discount: str | float = 1,
    parameters: Collection[str] = (),
) -> Equations:
    """Differentiate the Lagrangian of a dynamic problem, and return a condition for each choice.

    Each period's term is  objective + sum of multiplier * (right side - left side).  Write a
    constraint as "uses = resources", and its multiplier is the value of one more unit of
    resources. A choice made at t is in the term for t, and in the term for t+1 wherever it
    appears with a lag. The condition adds up those derivatives, discounted to t.

    Args:
        objective: the payoff in one period.
        constraints: each constraint, under the name of its multiplier.
        choices: the names that the agent chooses. It takes all others as given.
        discount: the factor from t+1 back to t, such as "beta" or "M(+1)".
        parameters: the names that are constant over time.
    """
    parameters = require_names(parameters, "parameters")
    choices = [choices] if isinstance(choices, str) else list(choices)
    constraints = require_mapping(constraints, "constraints")
    term = to_sympy(parse_expression(objective, "the objective"))
    factor = to_sympy(parse_expression(str(discount), "the discount factor"))
    slacks = {name: symbolic(as_equation(text, name)) for name, text in constraints.items()}
    taken = names_in(term, *slacks.values())
    for multiplier, slack in slacks.items():
        if require_name(multiplier, "multiplier") in taken:
            raise ModelError(f"The multiplier '{multiplier}' needs a name that is not yet in use.")
        term -= symbolic(multiplier) * slack
    if steered := sorted(names_in(factor).intersection(choices)):
        raise ModelError(
            f"The discount factor depends on the choice {steered[0]}, which this method cannot "
            "handle. If the agent takes that effect as given, give the factor a name of its own."
        )
    present = [symbol for symbol in map(dated, term.free_symbols) if not symbol.steady]
    notation = Notation(parameters=frozenset(parameters))

    conditions = []
    for choice in choices:
        require_known(choice, sorted({s.name for s in present} - set(parameters)), "choice")
        total = sp.Integer(0)
        for date in sorted({symbol.shift for symbol in present if symbol.name == choice}):
            # x(t) appears as x(date) in the term for period t - date.
            slope = shift(term.diff(to_sympy(Symbol(choice, date))), -date, parameters)
            later = sp.prod(shift(factor, j, parameters) for j in range(-date))
            earlier = sp.prod(shift(factor, -j - 1, parameters) for j in range(date))
            total += slope * later / earlier
        terms = sp.Add.make_args(sp.powsimp(total))
        costs = -sp.Add(*[t for t in terms if t.could_extract_minus_sign()])
        gains = sp.Add(*[t for t in terms if not t.could_extract_minus_sign()])
        conditions.append(as_equation(sp.Eq(costs, gains, evaluate=False), choice, notation))
    return Equations(conditions, notation)
