"""Adaptive integration over a plane, as an integral of integrals. It knows nothing of games.

chart
    Coordinates that fill the plane with lines: ``across`` says which line, ``along`` where on it.
panel
    An interval of one line, with the nodes of one Gauss–Lobatto rule.
strip
    A panel of the outer integral: the lines at the nodes of one rule across.
ridge
    A thin peak of the weight that runs across the lines.
case
    One of several weights that share a mesh. Its values are always given as logarithms.
"""
