"""Numerical machinery that knows nothing of games.

Its words, in the order in which a user's function meets them:

piece
    An interval on which one short formula, a Chebyshev series or a power law, follows a function.
    Two pieces meet at a *break*.
noise
    A bound on the error of a value. Anything smaller counts as zero.
stretch
    An interval on which a function keeps one sign. For the advantage, it lies between two
    neighbouring equilibria, and groups flow from its *source* to its *sink*.
v
    The logit of the way from one end of an interval to the other. A density that is a power of x
    at an end is an exponential of v, and a distance such as e^−2000 is only v = −2000.
panel
    One interval of an adaptive quadrature, or of a table.
tail
    A density near one end of an interval, where it is followed as a power of the distance.
"""
