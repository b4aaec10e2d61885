"""One Gauss–Lobatto rule on [0, 1], and what its nodes reveal about a function.

The rule includes both ends, so no jump can hide between a panel's last node and its neighbour's
first. Every function here works along the last axis of its argument.
"""

import numpy as np
from numpy.polynomial import legendre

from ..._checks import Array

SIZE = 17

_highest = legendre.Legendre.basis(SIZE - 1)
# From NumPy 2.5 on, roots() has a complex type even where all the roots are real.
_nodes = np.concatenate([[-1.0], _highest.deriv().roots().real, [1.0]])
NODES = (_nodes + 1) / 2
WEIGHTS = 1 / (SIZE * (SIZE - 1) * _highest(_nodes) ** 2)

_TO_SERIES = np.linalg.inv(legendre.legvander(_nodes, SIZE - 1)).T
_between = np.interp(np.arange(0.25, SIZE - 1, 0.5), np.arange(SIZE), _nodes)
_TO_BETWEEN = _TO_SERIES @ legendre.legvander(_between, SIZE - 1).T
# Scaled so that each term's root mean square is its coefficient.
_TO_TERMS = _TO_SERIES / np.sqrt(2 * np.arange(SIZE) + 1)
_TO_LAST = np.ascontiguousarray(_TO_TERMS[:, -2:])
_TO_TAIL = np.ascontiguousarray(_TO_TERMS[:, [-2, -1, -6, -5]])


def _apply(values: Array, matrix: Array) -> Array:
    """values @ matrix as one product, with the matrix's columns along the first axis."""
    product = matrix.T @ values.reshape(-1, SIZE).T
    return product.reshape(matrix.shape[1], *values.shape[:-1])


def roughness(values: Array) -> Array:
    """The size of the last two Legendre terms: about how far the interpolant is off."""
    return np.abs(_apply(values, _TO_LAST)).sum(axis=0)


def error(values: Array) -> Array:
    """An estimate of the error in ``values @ WEIGHTS``.

    The rule is exact to twice the interpolant's degree, so where the terms fall fast the error
    lies far below the last of them. Only a part of that gain is claimed.
    """
    terms = np.abs(_apply(values, _TO_TAIL))
    last = terms[0] + terms[1]
    earlier = terms[2] + terms[3]
    decay = last / np.maximum(earlier, last + 1e-300)
    return last * np.clip(16 * decay**3, 0.02, 2)


def unseen_peak(log_values: Array) -> Array:
    """How high a logarithm may rise between the nodes, or −inf if they show its peak."""
    seen = log_values.max(axis=-1)
    possible = _apply(log_values, _TO_BETWEEN).max(axis=0) + 2 * roughness(log_values)
    return np.where(possible > seen + 2, possible, -np.inf)
