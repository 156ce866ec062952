"""Numbers for the page: rounded so that they are the same on every machine."""

import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from ..errors import ModelError, require_count
from ..front.model import Model
from ..model.notation import plain


def table(values: object, decimals: int = 2) -> pd.DataFrame:
    """Write a table, a Series or a dictionary of columns with a fixed number of decimals."""
    decimals = require_count(decimals, "`decimals`", least=0)

    def written(value: object) -> object:
        if pd.isna(value):
            return ""
        return f"{value:z.{decimals}f}" if isinstance(value, numbers.Real) else value

    frame = values.to_frame(values.name or "") if isinstance(values, pd.Series) else values
    return pd.DataFrame(frame).map(written)


def quoted(text: str, value: float) -> None:
    """Check a number in the prose: `value` must round to `text` at the digits it shows."""
    if not re.fullmatch(r"-?[0-9][0-9,]*(\.[0-9]+)?", text):
        raise ModelError(f"Quote a plain number, such as '0.85', not {text!r}.")
    decimals = len(text.partition(".")[2])
    if not abs(float(text.replace(",", "")) - value) <= 0.5000001 * 10**-decimals:
        raise AssertionError(f"The text says {text}, but the value is {value:.{decimals + 2}f}.")


@dataclass(frozen=True, repr=False)
class Markdown:
    """Text that a notebook renders as Markdown."""

    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


def glossary(model: Model, names: Iterable[str] | str) -> Markdown:
    """Tabulate symbols, names in code, meanings and values.

    The value of a variable is its steady state, and that of a shock its standard deviation.
    """
    values = model.steady_state.to_dict() | model.parameters | model.shocks
    rows = ["| Symbol | In code | Meaning | Value |", "|:--|:--|:--|--:|"]
    for name in names.split() if isinstance(names, str) else names:
        tex, meaning, _ = model.label(name)
        value = float(f"{round(values[name], 12):.10g}")
        rows.append(f"| ${tex}$ | `{name}` | {plain(meaning)} | {value:z.5g} |")
    return Markdown("\n".join(rows))
