"""The solution of the PDE: the whole population at each time, put together from its parts."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from .._checks import AccuracyError, Array
from .._numerics.characteristics import Characteristics
from .._numerics.logit_density import LogitDensity
from .._numerics.piecewise import Stretch
from .._pickles import pack, unpack
from ..rates import Curves, Model
from .initial import PowerDensity, Spread, Start, UserDensity, read_density
from .subpopulations import PointMasses, Snapshot, divide_density, divide_points


class Population:
    """All subpopulations at one time, each with its share of the groups."""

    def __init__(self, snapshots: list[Snapshot], t: float) -> None:
        log_masses = np.array([snapshot.log_mass for snapshot in snapshots])
        if not (log_masses > -1e299).any():
            raise ValueError("initial must be positive somewhere in (0, 1), got only zeros")
        log_shares = log_masses - log_masses.max()
        log_shares -= np.log(np.exp(log_shares).sum())
        self.log_shares: dict[Snapshot, float] = {
            snapshot: log_share
            for snapshot, log_share in zip(snapshots, log_shares.tolist(), strict=True)
            if log_share > -1e299
        }
        self.shares = {part: np.exp(log_share) for part, log_share in self.log_shares.items()}
        self.mean = sum(share * part.mean for part, share in self.shares.items())
        self.mean_payoff = sum(share * part.mean_payoff for part, share in self.shares.items())
        if sum(share * part.guess for part, share in self.shares.items()) > 1e-9:
            raise AccuracyError(
                f"by t = {t:g} the result depends on a tail of initial that is too thin to "
                "evaluate and is not a power law; use earlier times"
            )

    def var(self) -> float:
        held = {part: share for part, share in self.shares.items() if share > 0}
        return sum(share * part.spread_about(self.mean) for part, share in held.items())

    def pdf(self, x: Array) -> Array:
        log_pdfs = [part.log_pdf(x) + log_share for part, log_share in self.log_shares.items()]
        return np.exp(log_pdfs).sum(axis=0)

    def cdf(self, x: Array) -> Array:
        below = sum(share * part.cdf(x) for part, share in self.shares.items())
        return np.minimum(below / sum(self.shares.values()), 1)

    def point_masses(self) -> dict[float, float]:
        masses: dict[float, float] = defaultdict(float)
        for part, share in self.shares.items():
            points = part.point_masses()
            for x, within in zip(points.x.tolist(), points.shares.tolist(), strict=True):
                masses[x] += float(share * within)
        return dict(sorted(masses.items()))


class _StartingDensity(NamedTuple):
    """exp(log_scale) times a density, and the flow on the stretches where it may lie."""

    density: PowerDensity | UserDensity
    log_scale: float
    flows: list[Characteristics]


class Solution(NamedTuple):
    """What fixes the population: the densities at the start, and the point masses at each time."""

    curves: Curves
    lam: float
    densities: list[_StartingDensity]
    point_masses: list[list[PointMasses]]

    @classmethod
    def of(cls, model: Model, start: Start, lam: float, times: Array) -> "Solution":
        flows = [Characteristics(*model.curves, stretch) for stretch in model.stretches]
        points = divide_points(model, flows, start.points, lam) if start.points.x.size else []
        is_alone = len(start.spreads) == 1 and not points
        densities = [
            _StartingDensity(spread.density, _log_scale(spread, is_alone), flows)
            for spread in start.spreads
        ]
        return cls(model.curves, lam, densities, [[part.at(t) for part in points] for t in times])

    def populations(self, times: Array) -> list[Population]:
        parts = [
            part
            for density, log_scale, flows in self.densities
            for part in divide_density(flows, density, log_scale, self.lam)
        ]
        return [
            Population([*points, *(part.at(t) for part in parts)], t)
            for t, points in zip(times, self.point_masses, strict=True)
        ]

    def as_dict(self) -> dict[str, Any]:
        """Its inputs and results alone, for a pickle."""
        densities = [
            {
                "given": pack(density.given),
                "log_scale": log_scale,
                "stretches": [tuple(flow.stretch) for flow in flows],
            }
            for density, log_scale, flows in self.densities
        ]
        masses = [[part.as_dict() for part in parts] for parts in self.point_masses]
        return self._asdict() | {"densities": densities, "point_masses": masses}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Solution":
        curves = stored["curves"]  # none are needed, or stored, for point masses alone
        densities = [
            _StartingDensity(
                read_density(unpack("initial", each["given"])),
                each["log_scale"],
                [
                    Characteristics(curves[0], curves[1], Stretch(*ends))
                    for ends in each["stretches"]
                ],
            )
            for each in stored["densities"]
        ]
        masses = [[PointMasses(**part) for part in parts] for parts in stored["point_masses"]]
        return cls(stored["curves"], stored["lam"], densities, masses)


def _log_scale(spread: Spread, is_alone: bool) -> float:
    """The factor that gives a density its share. One that is alone needs none."""
    density = spread.density
    if is_alone or density.is_normalised:
        return math.log(spread.share)
    whole = LogitDensity(density.low, density.high, density.tail, density.landmarks, density.jumps)
    return math.log(spread.share) - whole.integral().log_mass
