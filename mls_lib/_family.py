"""A mechanism's models along a span of strengths, also where its formula is 0/0.

A sum such as (1 − wⁿ)/(1 − w) has no value at w = 1, and loses its digits nearby. There the model
is interpolated from strengths at a safe distance.
"""

import dataclasses
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np

from ._checks import Array, NotFiniteError, without_warnings
from ._numerics.limits import extrapolate
from ._numerics.piecewise import Piecewise
from .game import Game
from .rates import Curves, Model, Rates, as_it_stands, check_model

_SAFE_DISTANCE = 1e-3  # of the span
_COMPARED = (np.arange(32) + 0.382) / 32


class Family:
    """The function from a strength to its model. ``symbol`` names the strength in errors."""

    def __init__(
        self, model_at: Callable[[float], Model], span: tuple[float, float], symbol: str
    ) -> None:
        self._model_at = model_at
        self._span = span
        self._symbol = symbol
        self._step = _SAFE_DISTANCE * (span[1] - span[0])
        self._as_given = cache(self._make)
        self._bridged = cache(self._interpolate)
        self.gaps: list[float] = []  #: The strengths at which a 0/0 has been met so far.
        # Beside a critical strength, an honest step may come as near to an end as a guard does.
        # So only the models at a few ordinary strengths may warn, and not hundreds.
        for share in (0.137, 0.519, 0.883):
            with suppress(ValueError, ArithmeticError):  # which the scan meets and explains
                model_at(span[0] + share * (span[1] - span[0]))

    def __call__(self, strength: float) -> Model:
        strength = float(strength)
        # A grid may hold 1 + 2e-16 for w = 1, where no error is raised but every digit is lost.
        round_number = round(strength, 1) + 0.0
        if 0 < abs(strength - round_number) < 1e-11 * self._step and round_number not in self.gaps:
            self._look_for_a_gap(round_number)
        for gap in self.gaps:
            if abs(strength - gap) < self._step:
                return self._bridged(gap, strength)
        try:
            return self._as_given(strength)
        except (ValueError, ArithmeticError) as error:
            if self._is_a_gap(strength, error):
                return self._bridged(strength, strength)
            error.add_note(
                f"This was at {self._symbol} = {strength!r}, while scanning span = {self._span}."
            )
            raise

    @np.errstate(divide="ignore", invalid="ignore")
    def _make(self, strength: float) -> Model:
        with without_warnings():
            model = self._model_at(strength)
        check_model(model)
        return as_it_stands(model)

    def _look_for_a_gap(self, strength: float) -> None:
        try:
            self._as_given(strength)
        except (ValueError, ArithmeticError) as error:
            self._is_a_gap(strength, error)

    def _nodes(self, gap: float) -> Array:
        """Six safe strengths within the span, the nearest first."""
        nodes = gap + self._step * np.outer(np.arange(1, 7), [1, -1]).ravel()
        return nodes[(nodes >= self._span[0]) & (nodes < self._span[1])][:6]

    def _is_a_gap(self, strength: float, error: Exception) -> bool:
        """Whether arithmetic failed at a strength where the rates have a limit; if so, note it."""
        cause = error.__cause__ or error  # a user's function fails inside an error that names it
        if not isinstance(cause, NotFiniteError | ArithmeticError):
            return False
        nodes = self._nodes(strength)
        try:
            models = [self._as_given(node) for node in nodes.tolist()]
        except (ValueError, ArithmeticError):
            return False
        rates = np.array([[*m.advantage(_COMPARED), *m.group_payoff(_COMPARED)] for m in models])
        _, doubt = extrapolate(nodes - strength, rates, 0.0)
        if doubt.max() > 1e-5 * np.abs(rates).max():  # a pole, or a jump
            return False
        self.gaps.append(strength)
        return True

    def _interpolate(self, gap: float, strength: float) -> Model:
        nodes = self._nodes(gap)
        # The polynomial is linear in its values, so these weights serve for every rate.
        weights, _ = extrapolate(nodes - gap, np.eye(len(nodes)), strength - gap)
        models = [self._as_given(node) for node in nodes.tolist()]
        games = [model for model in models if isinstance(model, Game)]
        if len(games) == len(models):
            return Game(*weights @ np.array([[game.R, game.S, game.T, game.P] for game in games]))
        advantages, payoffs = zip(*(model.curves for model in models), strict=True)
        limit = Rates(partial(_sum, weights, advantages), partial(_sum, weights, payoffs))
        limit.curves = Curves(
            _with_noise(limit.curves.advantage, weights, advantages),
            _with_noise(limit.curves.group_payoff, weights, payoffs),
        )
        return limit


def _sum(weights: Array, curves: tuple[Piecewise, ...], x: Any) -> Any:
    return weights @ np.array([curve(x) for curve in curves])


def _with_noise(fit: Piecewise, weights: Array, curves: tuple[Piecewise, ...]) -> Piecewise:
    """A sum of fits is smooth, which hides the noise that it has from them."""
    noise = float(np.abs(weights) @ [curve.noise for curve in curves])
    pieces = [dataclasses.replace(piece, noise=piece.noise + noise) for piece in fit.pieces]
    return Piecewise(pieces, fit.at_ends)
