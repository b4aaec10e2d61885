"""The shape of a steady density, as a function of v, the logit of x within its support."""

import math
from fractions import Fraction

import numpy as np
from scipy.optimize import brentq

from ._checks import EPS, Array
from ._flow import Leg, log_slope
from ._quadrature import CORE
from .game import Game
from .rates import Model


def tug_of_war(game: Game, theta: float) -> tuple[Fraction, Fraction]:
    """The numerator and denominator of (2.15) or (2.17), exact, because λ − λ* cancels."""
    R, T, low = map(Fraction, (game.R, game.T, game.S if game._gap("S", "P") > 0 else game.P))
    return Fraction(theta) * (T - R + low - Fraction(game.P)), R - low


def _positive_roots(a: float, b: float, c: float) -> list[float]:
    """The positive roots of aw² + bw + c, accurate when a or c vanishes."""
    if b * b < 4 * a * c:
        return []
    q = -(b + math.copysign(math.sqrt(b * b - 4 * a * c), b)) / 2
    return [top / bottom for top, bottom in ((q, a), (c, q)) if bottom and top / bottom > 0]


class GameShape:
    """Both (2.14) and (2.16), in one form that divides by neither α nor β.

    With w = e^v, the density of v is proportional to
    (1 + c/w)^(−κ/c) · ((1 + w)/(c + w))^(λ + 1) · (c + w)^(−θ), where c = |β|/u,
    κ = (λ − λ*)(R − max(S, P))/u and u = T − R + max(β, 0).
    """

    def __init__(self, game: Game, lam: float, theta: float) -> None:
        beta, temptation = game._gap("S", "P"), game.T - game.R
        cost, gain = tug_of_war(game, theta)
        self.lam, self.theta = lam, theta
        unit = temptation + max(beta, 0)
        self.kappa = float(Fraction(lam) * gain - cost) / unit
        self.c, self.gap = abs(beta) / unit, (temptation + min(beta, 0)) / unit  # gap = 1 − c
        self.exponent = self.kappa / self.c if self.c else math.inf

    def _terms(self, v: Array) -> Array:
        log_c = math.log(self.c) if self.c else -math.inf
        log_sum = np.logaddexp(log_c, v)
        if self.c:
            first = self.exponent * np.logaddexp(0, log_c - v)
        else:
            first = np.exp(np.minimum(math.log(self.kappa) - v, 600))
        smaller = log_sum if self.gap > 0 else np.logaddexp(0, v)
        ratio = np.logaddexp(0, math.log(abs(self.gap) or 1) - smaller) * np.sign(self.gap)
        return np.array([-first, (self.lam + 1) * ratio, -self.theta * log_sum])

    def log_density(self, v: Array) -> Array:
        return self._terms(v).sum(axis=0)

    def panels(self) -> tuple[Array, float]:
        """Edges for quadrature that bracket the one peak, and the rounding error there."""
        slope = self.kappa - (self.lam + 1) * self.gap - self.theta
        peak = math.log(_positive_roots(-self.theta, slope, self.kappa)[0])
        noise = 4 * EPS * np.abs(self._terms(np.array(peak))).sum()
        return np.concatenate([CORE, peak + CORE / 4, peak + CORE / 100]), noise

    def peaks(self) -> list[float]:
        """Where the density of x is flat: the quadratic behind (2.21)."""
        slope = self.kappa - (self.lam + 2) * self.gap - self.theta
        roots = _positive_roots(1 - self.theta, slope, self.kappa - self.c)
        return [math.log(w) for w in roots]


class RatesShape:
    """Any rates: the flux of groups grows at the rate λ(G − ⟨G⟩) along a characteristic."""

    def __init__(self, model: Model, lam: float, theta: float, threshold: float) -> None:
        self.leg, self.lam = Leg(model, len(model._pattern[1]) - 1), lam
        # λ(G − ⟨G⟩) at the lower and at the upper end of the support
        self.growth = (lam - threshold) * self.leg.end_payoffs[1], -theta * model.advantage(1.0)
        self.exponent = float(-self.growth[0] * self.leg.time(100.0, 1))

    def log_density(self, v: Array) -> Array:
        growth, leg = np.where(v < 0, *self.growth), self.leg  # the flow runs towards v = −∞
        return growth * leg.time(-v) + self.lam * leg.extra(-v) + np.log(leg.time(-v, 1))

    def panels(self) -> tuple[Array, float]:
        v = np.linspace(-40, 40, 801)
        peak = v[self.log_density(v).argmax()]
        return CORE, 8 * EPS * self.lam * float(abs(self.leg.extra(-peak)))

    def peaks(self) -> list[float]:
        def slope(v: Array) -> Array:
            ahead, behind = (self.log_density(u) - log_slope(u) for u in (v + 3e-5, v - 3e-5))
            return ahead - behind

        v = np.linspace(-30, 30, 6001)
        rising = slope(v) > 0
        tops = np.flatnonzero(rising[:-1] & ~rising[1:])
        return [brentq(lambda u: slope(np.array([u]))[0], v[i], v[i + 1]) for i in tops]
