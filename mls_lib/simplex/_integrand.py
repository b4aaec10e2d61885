"""The weight of the groups that started at each point, and what has become of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from ._cubature import lobatto
from ._cubature.mesh import NodeValues
from ._flow import Flow
from ._initial import Dirichlet
from ._layout import Layout
from ._stepping import Stepper
from ._triangle import from_ratios

_APART = 0.02  # the roughness of a panel's log-ratios at which it straddles a separatrix


@dataclass(frozen=True)
class Averages:
    """One share of the population at each time."""

    log_mass: Array
    observed: Array  #: The means of the rows of `observe`.
    step: float  #: A time step that is short enough for each group.

    def distance(self, other: "Averages") -> float:
        changes = np.append(self.log_mass - other.log_mass, self.observed - other.observed)
        return float(np.abs(changes).max())


def observe(flow: Flow, x: Array) -> Array:
    """The seven rows to average: x, x², and G's shortfall from its maximum in its own unit."""
    shortfall = (flow.best_payoff - flow.model.fitness(x)[1]) / flow.payoff_unit
    return np.vstack([x, x**2, shortfall])


class Integrand:
    """Groups that are drawn from a Dirichlet density, and followed in steps of one size."""

    def __init__(self, start: Dirichlet, layout: Layout, step: float) -> None:
        self.start = start
        self.layout = layout
        self.flow = flow = layout.flow
        self.step = step
        self.sensitivity = flow.sensitivity(layout.duration)

    def sample(
        self, times: Array, across: Array, along: Array, log_factor: Array, straddles: bool = False
    ) -> Iterator[NodeValues]:
        """The rows of `observe` at each time, and under them the error of the steps so far."""
        flow = self.flow
        z = self.layout.ratios(across.ravel(), along.ravel())
        log_area = log_factor + self.layout.log_area(across, along)
        log_initial = self.start.logpdf_of_ratios(z) + log_area.ravel()
        stepper = Stepper(flow.slope, np.vstack([z, np.zeros(along.size)]), self.step)
        step_error = np.zeros(along.size)
        hidden = _HiddenRidge(flow, np.full(len(along), straddles))

        def log_weight(state: Array) -> Array:
            return (log_initial + flow.lam * state[2]).reshape(along.shape)

        for t in times:
            while stepper.is_before(t):
                if hidden.is_possible:
                    hidden.update(stepper.time, stepper.state[:2], log_weight(stepper.state))
                stepper.step()
                step_error += stepper.error(self.sensitivity)
            state = stepper.reach(t)
            values = np.vstack([observe(flow, from_ratios(state[:2])), step_error])
            yield NodeValues(
                log_weight=log_weight(state),
                values=values.reshape(-1, *along.shape),
                checked=len(values) - 1,
                log_hidden=hidden.log_bound(t),
            )

    def log_left_out(self, times: Array) -> Array:
        """A bound on the weight of the groups that start too near a source to be told from it."""
        if not (rim := self.layout.unresolved_rim()):
            return np.full(len(times), -np.inf)
        across, along = rim
        samples = self.sample(times, across, along, np.full(along.shape, math.log(math.pi)), True)
        return np.array([sample.log_hidden.max() for sample in samples])


class _HiddenRidge:
    """An error bound: the weight of the groups that linger at a saddle, unseen between two nodes.

    They start on a ridge along its separatrix, which thins exponentially, and they may come to
    outweigh all the others. A panel straddles a separatrix if its nodes are carried apart. From
    then on it may hide groups that were as heavy as its nodes, and have since sat at the saddle.
    """

    _SLACK = 10.0  # the log of the leak that groups may avoid while they travel to the saddle

    def __init__(self, flow: Flow, straddles: Array) -> None:
        model = flow.model
        rates = [(flow.growth(point), point.rates[0]) for point in flow.separating]
        # Around any interior equilibrium but a saddle there may be a cycle that repels.
        inside = [point for point in model.equilibria if min(point.x) > 0]
        if not model.linear and any(
            point.isolated and np.prod(point.rates) >= 0 for point in inside
        ):
            rates.append((0.0, 0.0))
        self.is_possible = bool(rates)
        fastest = max((growth for growth, _ in rates), default=0.0)
        fastest_net = max((growth - leak for growth, leak in rates), default=0.0)
        self.growth = np.array([[fastest], [fastest_net]])
        self.straddles = straddles
        self.log_start = np.full((2, len(straddles)), -np.inf)

    def update(self, time: float, z: Array, log_weight: Array) -> None:
        self.straddles |= lobatto.roughness(z.reshape(2, *log_weight.shape)).max(axis=0) > _APART
        heaviest = np.where(self.straddles, log_weight.max(axis=1), -np.inf)
        self.log_start = np.maximum(self.log_start, heaviest - self.growth * time)

    def log_bound(self, time: float) -> Array:
        without_leak, with_leak = self.log_start + self.growth * time
        return np.minimum(without_leak, with_leak + self._SLACK)
