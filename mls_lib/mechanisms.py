"""The paper's four mechanisms. Each maps a game to another game.

>>> assortment(Game(R=0.5, S=-1, T=2.5, P=0), r=0.5)
Game(R=0.5, S=-0.25, T=1.25, P=0.0)
"""

from ._checks import brief, number
from .game import Game
from .rates import matrix_hint


def _payoffs(game: Game) -> tuple[float, float, float, float]:
    if not isinstance(game, Game):
        raise TypeError(
            f"game must be a Game, as a mechanism changes its payoffs, got {brief(game)}"
            + matrix_hint(game)
        )
    return game.R, game.S, game.T, game.P


def assortment(game: Game, r: float) -> Game:
    """With probability r, a player meets its own kind: the matrix (3.2)."""
    R, S, T, P = _payoffs(game)
    r = number("r", r, "[0, 1]")
    return Game(R, (1 - r) * S + r * R, (1 - r) * T + r * P, P)


def other_regarding(game: Game, F: float) -> Game:
    """A player gives its opponent's payoff the weight F, and its own 1: the matrix (4.2)."""
    R, S, T, P = _payoffs(game)
    F = number("F", F, "[0, 1]")
    return Game(R, (S + F * T) / (1 + F), (T + F * S) / (1 + F), P)


def indirect_reciprocity(game: Game, q: float) -> Game:
    """With probability q, a cooperator recognises a defector and defects: the matrix (5.2)."""
    R, S, T, P = _payoffs(game)
    q = number("q", q, "[0, 1]")
    return Game(R, (1 - q) * S + q * P, (1 - q) * T + q * P, P)


def direct_reciprocity(game: Game, delta: float, discounted: bool = False) -> Game:
    """Tit-for-tat against always-defect, with another round at probability δ: the matrix (5.11).

    Payoffs are summed over the rounds or, if ``discounted``, multiplied by 1 − δ as in (5.20).
    """
    R, S, T, P = _payoffs(game)
    delta = number("delta", delta, "[0, 1)")
    if discounted not in (True, False):
        raise TypeError(f"discounted must be True or False, got {brief(discounted)}")
    later = delta / (1 - delta)  # the expected number of rounds after the first
    scale = 1 - delta if discounted else 1
    summed = R + later * R, S + later * P, T + later * P, P + later * P
    return Game(*(scale * payoff for payoff in summed))
