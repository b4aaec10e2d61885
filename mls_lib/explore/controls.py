"""The three kinds of control. Each makes its ipywidgets widget, and the trait that it moves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import ipywidgets as widgets
import traitlets

from .._checks import number


@dataclass(frozen=True)
class Slider:
    """A number from ``low`` to ``high``. The range and the step give way to hold ``value``."""

    name: str  #: The view's trait, and the setting's name in a link.
    words: str  #: What it means, such as "Strength of group selection".
    symbol: str  #: Such as "λ"; it may be empty.
    value: float
    low: float
    high: float
    step: float
    #: Whether a typed number or a link may set it between two steps, as with r = 2/3.
    between: bool = False
    #: The least and the most that may be typed, if the slider is to stretch beyond its range.
    farthest: tuple[float, float] | None = None

    trait: ClassVar = traitlets.Float
    moves: ClassVar = "value"

    @property
    def label(self) -> str:
        return f"{self.words} {self.symbol}".strip()

    def rule(self) -> dict[str, Any]:
        """The values that it can take."""
        low = min(self.low, self.value)
        step = self.step
        notches = (self.value - low) / step
        if abs(notches - round(notches)) > 1e-9:  # a slider would move a value between its notches
            step = (self.value - low) / math.ceil(notches)
        return {
            "low": low,
            "high": max(self.high, self.value),
            "step": step,
            "between": self.between,
            "decimals": _decimals(self.step),
        } | ({"farthest": self.farthest} if self.farthest else {})

    def widget(self) -> widgets.Widget:
        rule = self.rule()
        return widgets.FloatSlider(
            self.value,
            min=rule["low"],
            max=rule["high"],
            step=rule["step"],
            description=self.label,
            readout_format=f".{rule['decimals']}f",
        )


@dataclass(frozen=True)
class Menu:
    """One of several ``options``. The view's trait is the index of the chosen one."""

    name: str
    label: str
    value: int
    options: Sequence[str]

    trait: ClassVar = traitlets.Int
    moves: ClassVar = "index"

    def widget(self) -> widgets.Widget:
        return widgets.Dropdown(description=self.label, options=self.options, index=self.value)

    def rule(self) -> dict[str, Any]:
        return {"options": list(self.options)}


@dataclass(frozen=True)
class Toggle:
    """A checkbox."""

    name: str
    label: str
    value: bool

    trait: ClassVar = traitlets.Bool
    moves: ClassVar = "value"

    def widget(self) -> widgets.Widget:
        return widgets.Checkbox(self.value, description=self.label, indent=False)

    def rule(self) -> dict[str, Any]:
        return {"toggle": True}


Control = Slider | Menu | Toggle


def _decimals(step: float) -> int:
    """Enough decimals to show a step, to two significant figures."""
    enough = max(0, 1 - math.floor(math.log10(step)))
    return next((d for d in range(enough) if math.isclose(round(step, d), step)), enough)


def round_step(rough: float) -> float:
    """The least of 1, 2, 2.5 or 5 times a power of ten that is at least ``rough``."""
    power = math.floor(math.log10(rough))
    steps = (float(f"{digits}e{power}") for digits in (1, 2, 2.5, 5, 10))
    return next(step for step in steps if step >= rough * (1 - 1e-9))


def lam_slider(lam: float, high: float = 40, step: float = 0.1) -> Slider:
    """λ, with room above the opening value."""
    lam = number("lam", lam, "[0, inf)")
    high = max(high, 1.5 * lam)
    return Slider("lam", "Strength of group selection", "λ", lam, 0, high, step, between=True)


def theta_slider(theta: float) -> Slider:
    theta = number("theta", theta, "(0, inf)")
    return Slider("theta", "Rarity of cooperative groups", "θ", theta, 0.1, 5, 0.05, between=True)


def time_slider(t: float, high: float = 30, step: float = 0.05) -> Slider:
    return Slider("t", "Time", "t", number("t", t, "[0, inf)"), 0, high, step, between=True)
