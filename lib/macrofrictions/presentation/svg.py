"""Panels as inline SVG with fixed axes, so that a slider only has to swap the lines."""

from collections.abc import Sequence
from html import escape

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from .figures import COLOURS, DASHES, horizontal

WIDTH, HEIGHT = 640, 480
LEFT, RIGHT, TOP, BOTTOM = 122, 616, 48, 396


class Chart:
    """The axes of one panel, wide enough for every position of the sliders."""

    def __init__(self, title: str, versions: Sequence[pd.DataFrame], names: list[str]) -> None:
        self.title, self.names = title, names
        self.xlabel, self.ylabel = versions[0].index.name, versions[0].columns.name
        self.x = _limits(np.concatenate([horizontal(v) for v in versions]), margin=0.0)
        self.y = _limits(np.concatenate([v.to_numpy(float).ravel() for v in versions]), margin=0.04)

    def paths(self, lines: pd.DataFrame) -> list[str]:
        """Return the SVG path of each line. A missing value leaves a gap."""
        xs = _pixels(horizontal(lines), self.x, LEFT, RIGHT)
        result = []
        for name in lines:
            ys = _pixels(lines[name].to_numpy(float), self.y, BOTTOM, TOP)
            steps, pen = [], "M"
            for x, y in zip(xs, ys, strict=True):
                if np.isfinite(y):
                    steps.append(f"{pen}{x:.0f},{y:.0f}")
                pen = " " if np.isfinite(y) else "M"
            result.append("".join(steps))
        return result

    def draw(self, lines: pd.DataFrame) -> str:
        """Return the whole panel. Text and grid take the page's colour, light or dark."""
        parts = [_text(self.title, (LEFT + RIGHT) // 2, 28, 'font-weight="600"')]
        for tick in _ticks(self.y):
            y = int(_pixels(tick, self.y, BOTTOM, TOP))
            parts.append(_rule(f"M{LEFT},{y}H{RIGHT}", strong=tick == 0))
            parts.append(_text(f"{tick:zg}", LEFT - 10, y + 8, 'text-anchor="end"'))
        for tick in _ticks(self.x):
            x = int(_pixels(tick, self.x, LEFT, RIGHT))
            parts.append(_rule(f"M{x},{TOP}V{BOTTOM}", strong=False))
            parts.append(_text(f"{tick:zg}", x, BOTTOM + 30))
        parts.append(_text(self.xlabel or "", (LEFT + RIGHT) // 2, HEIGHT - 16))
        parts.append(_text(self.ylabel or "", -(TOP + BOTTOM) // 2, 24, 'transform="rotate(-90)"'))
        for name, path in zip(lines, self.paths(lines), strict=True):
            parts.append(f'<path class="mf-line" d="{path}" {_stroke(self.names.index(name))}/>')
        return (
            f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(self.title)}" '
            'style="width:100%;max-width:450px;margin:auto" font-size="23" text-anchor="middle" '
            f'fill="currentColor">{"".join(parts)}</svg>'
        )


def legend(names: list[str]) -> str:
    """Return a sample and the name of each line, or nothing if there is only one."""
    entries = [
        '<span style="white-space:nowrap;margin:0 .6em"><svg viewBox="0 0 72 16" width="36" '
        f'aria-hidden="true"><path d="M0,8H72" {_stroke(j)}/></svg> {escape(str(name))}</span>'
        for j, name in enumerate(names)
        if name != ""
    ]
    return f'<div style="text-align:center">{" ".join(entries)}</div>' if len(names) > 1 else ""


def _limits(values: np.ndarray, margin: float) -> tuple[float, float]:
    values = values[np.isfinite(values)]
    low, high = (values.min(), values.max()) if len(values) else (0.0, 0.0)
    pad = margin * (high - low) if high - low > 1e-9 else 1.0
    return float(low - pad), float(high + pad)


def _ticks(limits: tuple[float, float]) -> list[float]:
    low, high = limits
    ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
    slack = 1e-9 * (high - low)
    return [0.0 if abs(t) < slack else float(t) for t in ticks if low - slack <= t <= high + slack]


def _pixels(
    value: np.ndarray | float, limits: tuple[float, float], start: int, end: int
) -> np.ndarray:
    # The odd offset keeps round numbers off the boundary between two pixels, where the last
    # bit of a float would decide, and stored outputs would differ between machines.
    return np.floor(start + (value - limits[0]) / (limits[1] - limits[0]) * (end - start) + 0.4871)


def _stroke(line: int) -> str:
    dashes = " ".join(f"{4.5 * d:g}" for d in DASHES[line % len(DASHES)]) or "none"
    colour = COLOURS[line % len(COLOURS)]
    return f'fill="none" stroke="{colour}" stroke-width="4.5" stroke-dasharray="{dashes}"'


def _rule(path: str, strong: bool) -> str:
    opacity = 0.55 if strong else 0.13
    return f'<path d="{path}" stroke="currentColor" stroke-width="1.5" opacity="{opacity}"/>'


def _text(words: str, x: int, y: int, extra: str = "") -> str:
    return f'<text x="{x}" y="{y}" {extra}>{escape(str(words))}</text>'
