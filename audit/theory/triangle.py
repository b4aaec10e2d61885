"""Three strategies: the race between corners and between chains of them, from a uniform start."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from audit.theory.derivation import Rule, discounted, leak, one_shot, root
from audit.theory.symbols import lam

# The share of each strategy that is present.
Mix = dict[str, sp.Expr]


@dataclass(frozen=True)
class Triangle:
    """A model: what a strategy earns in a mix, and what the group does."""

    strategies: Sequence[str]
    payoff: Callable[[str, Mix], sp.Expr]
    group: Callable[[Mix], sp.Expr]

    def invasion(self, invader: str, mix: Mix) -> sp.Expr:
        """The rate at which a rare strategy spreads within a group."""
        mean = sum(share * self.payoff(resident, mix) for resident, share in mix.items())
        return sp.expand(self.payoff(invader, mix) - mean)

    def growth(self, corner: str) -> sp.Expr:
        """The rate at which the groups near a corner multiply, less their leak to each invader."""
        pure = {corner: sp.Integer(1)}
        leaks = [leak(self.invasion(other, pure)) for other in self.strategies if other != corner]
        return lam * self.group(pure) - sum(leaks)

    def chain_growth(self, first: str, second: str, invader: str) -> sp.Expr:
        """The same for groups that linger at one corner, and then free of charge at another."""
        here, there = ({corner: sp.Integer(1)} for corner in (first, second))
        stay = second_stay(1, self.invasion(invader, here), self.invasion(invader, there))
        return (self.growth(first) + stay * lam * self.group(there)) / (1 + stay)


def second_stay(first_stay: sp.Expr, rate_here: sp.Expr, rate_there: sp.Expr) -> sp.Expr:
    """The time in which an invader wins back, in its logarithm, what it lost in the first stay."""
    stay = sp.Dummy()
    return root(rate_here * first_stay + rate_there * stay, stay)


def from_pairs(strategies: Sequence[str], rule: Rule) -> Triangle:
    """A model in which members meet at random, and the group earns their mean payoff."""

    def payoff(me: str, mix: Mix) -> sp.Expr:
        return sum(share * rule(me, you) for you, share in mix.items())

    def group(mix: Mix) -> sp.Expr:
        return sum(share * payoff(me, mix) for me, share in mix.items())

    return Triangle(strategies, payoff, group)


def reciprocators() -> Triangle:
    """Cooperators, defectors and tit for tat ("T"), paid per round of the repeated game."""

    def rule(me: str, you: str) -> sp.Expr:
        first_moves = (me.replace("T", "C"), you.replace("T", "C"))
        retaliates = "T" in (me, you)
        return sp.cancel(discounted(*first_moves)) if retaliates else one_shot(*first_moves)

    return from_pairs("CDT", rule)


def protocells() -> Triangle:
    """Slow genes, fast genes that copy twice as quickly, and dimers of one of each."""
    copying_time = {"slow": sp.Integer(1), "fast": sp.Rational(1, 2)}
    copying_time["dimer"] = copying_time["slow"] + copying_time["fast"]

    def division(mix: Mix) -> sp.Expr:
        slow_genes = mix.get("slow", 0) + sp.Rational(1, 2) * mix.get("dimer", 0)
        return slow_genes * (1 - slow_genes)

    return Triangle(list(copying_time), lambda gene, mix: 1 / copying_time[gene], division)
