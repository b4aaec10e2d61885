"""What the names in the book's own displays stand for. As in the glossary, each is derived."""

from functools import cache

import sympy as sp

from audit.latex.glossary import Names, function_of_x, game
from audit.theory import graphs, triangle
from audit.theory.calculus import derivative, integral
from audit.theory.derivation import Dynamics, Game, leak, root
from audit.theory.symbols import PAYOFFS, f, f_at_y, lam, r, theta, x, y


def _real(names: str) -> tuple[sp.Symbol, ...]:
    return sp.symbols(names, real=True, seq=True)


def weight() -> Names:
    """The weight of the groups that follow one characteristic."""
    start, total_payoff = _real("f0 total_payoff")
    plain = game("")
    # The flow neither makes nor destroys groups, so only the PDE's other term changes a weight.
    growth = (plain.pde + derivative(plain.velocity * f, x)) / f
    # Its part in x is a multiple of G. The rest is the same for all groups.
    multiple = sp.cancel(sp.diff(growth, x) / plain.group_slope)
    return {
        "w": start * sp.exp(multiple * total_payoff),
        "f_0(x_0)": start,
        r"\int_0^t G(x(s; x_0)) ds": total_payoff,
    }


def weighted_mean() -> Names:
    """A mean over two cohorts, whose shares keep the ratio of their weights and sum to 1."""
    w1, w2, h1, h2, share = _real("w1 w2 h1 h2 share")
    share = root(share / (1 - share) - w1 / w2, share)
    return {
        "w_1": w1,
        "w_2": w2,
        r"\langle h \rangle_t": share * h1 + (1 - share) * h2,
        r"\int_0^1 h(x(t; x_0)) w dx_0": h1 * w1 + h2 * w2,
        r"\int_0^1 w dx_0": w1 + w2,
    }


def births() -> Names:
    """A group gains a cooperator when one is born and replaces a defector, and the reverse."""
    n, strength = _real("n w_I")
    plain = game("")
    cooperators = n * x
    defectors = n - cooperators
    cooperators_born = cooperators * (1 + strength * plain.cooperator)
    defectors_born = defectors * (1 + strength * plain.defector)
    return {
        "n": n,
        "w_I": strength,
        r"\pi_C": plain.cooperator,
        r"\pi_D": plain.defector,
        r"\pi_C(x)": plain.cooperator,
        r"\pi_D(x)": plain.defector,
        r"k \to k + 1": cooperators_born * defectors / n,
        r"k \to k - 1": defectors_born * cooperators / n,
    }


def any_rates() -> Names:
    """Groups slide from 1 to a stable x₀, under any advantage and any group payoff.

    Near an equilibrium, a steady density is a power of the distance to it. The power plus 1 is
    λ (G − mean) / v′ there, with v the velocity.
    """
    at_one, top, bottom, defectors, approach, mean = _real("a1 G1 Gx0 G0 approach mean")
    advantage = sp.Function("a")
    escape = sp.diff(x * (1 - x) * advantage(x), x).subs(x, 1).subs(advantage(1), at_one)
    mean = root(lam * (top - mean) / escape - theta, mean)
    integrability = lam * (bottom - mean) / -approach
    density_exists = integrability.subs(approach, 1) > 0  # only the sign of v′ matters
    return {
        "a(1)": at_one,
        "G(1)": top,
        "G(x_0)": bottom,
        "G(0)": defectors,
        r"\lambda^*": root(integrability, lam),
        r"\langle G \rangle": sp.Piecewise((mean, density_exists), (bottom, True), evaluate=False),
    }


def runner() -> Names:
    """The groups near any equilibrium e."""
    payoff, tail, escape = _real("payoff tail escape")
    return {
        "G(e)": payoff,
        r"\theta_e": tail,
        "v'(e)": escape,
        "g(e)": lam * payoff - leak(escape, tail),
    }


def two_orders() -> Names:
    """What the advantage gains if assortment is applied after regard, and not before."""

    def advantage(first: str, last: str) -> sp.Expr:
        transformed = dict(zip(PAYOFFS, game(first).matrix, strict=True))
        return game(last).advantage.xreplace(transformed)

    return {r"\Delta a": advantage("F", "r") - advantage("r", "F")}


@cache
def on_a_graph(rule: str) -> Names:
    """The drift under an update rule, with its speed and its shift of the advantage."""
    drift = sp.factor(graphs.RULES[rule]())
    per_capita = sp.cancel(drift / (x * (1 - x)))
    plain = game("").advantage
    speed = sp.cancel(sp.diff(per_capita, x) / sp.diff(plain, x))
    return {
        "k": graphs.k,
        "a": function_of_x(plain),
        r"\frac{dx}{dt}": drift,
        "a_k": speed,
        "H": sp.cancel(per_capita / speed - plain),
    }


def graph_threshold() -> Names:
    """The advantage is shifted by any H, and the group earns what it would under assortment."""
    (shift,) = _real("H")
    per_edge = game("r").group.subs(r, graphs.ASSORTMENT)
    dynamics = Dynamics(game("").advantage + shift, per_edge)
    return {"k": graphs.k, "H": shift, r"\lambda^*_k": dynamics.pd_threshold}


def punishment() -> Names:
    """A donation game between cooperators, defectors and punishers ("P")."""
    benefit, cost, fine, standing_cost, cost_of_fining = _real("b c p standing_cost k")

    def rule(me: str, you: str) -> sp.Expr:
        total = sp.Integer(0) if you == "D" else benefit
        if me != "D":
            total -= cost
        if me == "P":
            total -= standing_cost
        if {me, you} == {"P", "D"}:
            total -= cost_of_fining if me == "P" else fine
        return total

    all_punish = Game(lambda me, you: rule(me.replace("C", "P"), you.replace("C", "P")))
    some_punish = triangle.from_pairs("CDP", rule)
    return {
        "b": benefit,
        "c": cost,
        "p": fine,
        "q": standing_cost,
        "k": cost_of_fining,
        r"\lambda^*_p": all_punish.pd_threshold,
        r"g_\text{punishers}": some_punish.growth("P"),
        r"g_\text{cooperators}": some_punish.growth("C"),
        r"\langle G \rangle": some_punish.chain_growth("P", "C", invader="D") / lam,
    }


def two_of_three() -> Names:
    """The names of the PDE on a triangle, on the edge that has only cooperators and defectors."""
    plain = game("")
    return {
        r"\frac{\partial f}{\partial t}": plain.pde,
        r"\nabla \cdot (v f)": derivative(plain.velocity * f, x),
        "f": f,
        "G": plain.group,
        r"\langle G \rangle": integral(plain.group.subs(x, y) * f_at_y, y),
        "v_i": plain.characteristic,
        "x_i": x,
        r"\pi_i": plain.cooperator,
        r"\bar\pi": plain.group,
    }


def corner() -> Names:
    """A corner of the triangle, with any payoff and any rates for its two invaders."""
    payoff, first, second = _real("payoff mu1 mu2")
    rates = {"resident": sp.S.Zero, "first": first, "second": second}
    model = triangle.Triangle(list(rates), lambda me, mix: rates[me], lambda mix: payoff)
    positive_parts = [(rate + abs(rate)) / 2 for rate in (first, second)]
    return {
        "G(e)": payoff,
        r"\sum_j \max(\mu_j, 0)": sum(positive_parts),
        "g(e)": model.growth("resident"),
    }


def chain() -> Names:
    """Groups pay the leak of one saddle while they stay there, and none at the next."""
    purge, invasion, first, payoff, next_payoff, loss = _real("sigma mu tau1 G1 G2 leak")
    second = triangle.second_stay(first, -purge, invasion)
    log_weight = lam * (payoff * first + next_payoff * second) - loss * first
    return {
        r"\sigma": purge,
        r"\mu": invasion,
        r"\tau_1": first,
        r"\tau_2": second,
        "g(e_1)": lam * payoff - loss,
        "G(e_2)": next_payoff,
        "g": log_weight / (first + second),
    }


@cache
def reciprocators() -> Names:
    """Defectors invade groups in which a fraction y of the cooperators reciprocate."""
    model = triangle.reciprocators()
    invasion = model.invasion("D", {"C": 1 - y, "T": y})
    reciprocators_ahead = lam * (model.group({"T": 1}) - model.group({"D": 1})) - invasion.subs(
        y, 1
    )
    return {
        r"\mu": lambda fraction: invasion.xreplace({y: fraction}),
        r"\lambda^*": root(reciprocators_ahead, lam),
        r"\langle G \rangle": model.growth("T") / lam,
    }


def protocells() -> Names:
    """The long-time payoff if the cells of dimers win."""
    return {r"\langle G \rangle": triangle.protocells().growth("dimer") / lam}
