"""The explorers' JavaScript against mls_lib, under Node."""

import dataclasses
import itertools

import numpy as np
import pytest
from driving import javascript
from references import PD, TRAPS

import mls_lib as mls
from mls_lib import explore
from mls_lib.explore.modules import STATIC

pytestmark = pytest.mark.slow

X = [0.03, 0.31, 0.62, 0.97]
SPECIAL = [*TRAPS.values(), *mls.EXAMPLES.values(), mls.Game(1, 0, 1, 0), mls.Game(1, -1, 1, 0)]
# Payoffs that can only be typed, as they lie beyond the sliders.
FAR = [
    mls.Game(30, 0, 51, 10),
    mls.Game(0.5, -1, 51, 0),
    mls.Game(300, 200, 500, -7),
    mls.Game(1001, 1000.5, 1003, 1000),
    mls.Game(6e5, -1e6, 1e6, 0),
    mls.Game(4e3, -1e6, 3e3, 2e3),
]

MATHS = "maths/game.js maths/mechanisms.js maths/steady.js maths/dynamics.js"


def random_games(rng, count):
    return [mls.Game(*rng.integers(-12, 21, 4) / 4) for _ in range(count)]


def test_steady_states_agree():
    rng = np.random.default_rng(0)
    cases = [
        (game, 0, 0, False, mls.threshold(game, theta) + excess, theta)
        for game, theta, excess in itertools.product(TRAPS.values(), (0.05, 1, 100), (1e-6, 2, 1e6))
    ]
    cases += [
        (PD, index, s, False, 10, 2) for index, s in ((0, 2 / 3), (0, 0.8), (1, 0.4), (1, 0.75))
    ]
    cases += [
        (game, index, s, True, lam, 2)
        for game, index, s, lam in itertools.product(FAR, range(4), (0, 0.3), (5, 1e6))
    ]
    cases += [  # ties: at the threshold, and between the two ends for the mode
        (mls.Game(0.2, -0.1, 0.3, 0), 0, 0, False, 1, 2),
        (mls.Game(0.95, -2.05, 1.86, 0.94), 0, 0, False, 91, 1),
        (mls.Game(100000.2, 99999.9, 100000.3, 100000), 0, 0, False, 1, 2),
        (PD, 0, 0, False, 1.8, 0.3),
    ]
    for game in [*SPECIAL, *[PD] * 100, *random_games(rng, 400)]:
        if game.R > game.P:
            numbers = (
                rng.uniform(0, 0.9),
                bool(rng.integers(2)),
                rng.uniform(0, 40),
                rng.uniform(0.1, 5),
            )
            cases.append((game, int(rng.integers(4)), *numbers))
    results = javascript(
        MATHS,
        """(m, [cases, X]) => cases.map(([payoffs, index, s, discounted, lam, theta]) => {
          const game = m.MECHANISMS[index].apply(m.makeGame(...payoffs), s, discounted);
          const state = m.steadyState(game, lam, theta);
          return [game.kind, game.equilibria.map((e) => e.stable), game.optimum,
            m.threshold(game, theta), state.mean, state.mode, state.meanPayoff,
            ...(state.point ? [] : X.map(state.pdf))];
        })""",
        [[(dataclasses.astuple(game), *rest) for game, *rest in cases], X],
    )
    for (base, index, s, discounted, lam, theta), (kind, stable, *numbers) in zip(
        cases, results, strict=True
    ):
        game = explore.MECHANISMS[index](base, s, *[discounted] * (index == 3))
        state = mls.steady_state(game, lam, theta)
        assert (kind, stable) == (game.kind, [point.stable for point in game.equilibria])
        expected = [
            game.optimum,
            mls.threshold(game, theta),
            state.mean(),
            state.mode(),
            state.mean_payoff(),
        ]
        expected += [] if state.is_point_mass else list(state.pdf(X))
        assert numbers == pytest.approx(expected, rel=1e-6, abs=1e-6), (game, lam, theta)
    assert len(cases) > 400


def test_solutions_in_time_agree():
    rng = np.random.default_rng(1)
    games = [g for g in SPECIAL if g.T < 100] * 3 + random_games(rng, 100)
    cases = [(g, rng.uniform(0, 40), rng.uniform(0.1, 5), 30 * rng.random() ** 3) for g in games]
    cases += [(g, lam, 0.1, 30) for g in mls.EXAMPLES.values() for lam in (0, 40)]
    cases += [(g, 40, 2, 0.05) for g in FAR]
    results = javascript(
        MATHS,
        """(m, [cases, X]) => cases.map(([payoffs, ...rest]) => {
          const path = m.solve(m.makeGame(...payoffs), ...rest);
          return [path.mean, path.meanPayoff, ...X.map(path.pdf)];
        })""",
        [[(dataclasses.astuple(game), *rest) for game, *rest in cases], X],
    )
    for (game, lam, theta, t), numbers in zip(cases, results, strict=True):
        path = mls.solve(game, lam, theta, [t])
        expected = [*path.mean(), *path.mean_payoff(), *path.pdf(X)[0]]
        assert numbers == pytest.approx(expected, rel=1e-6, abs=1e-6), (game, lam, theta, t)


@pytest.mark.parametrize(
    "panels",
    [["flow", "density"], ["bifurcation", "density"], ["regions", "density"], ["flow", "time"]],
)
def test_every_slider_position_gives_a_picture_or_a_sentence(panels):
    rng = np.random.default_rng(2)
    choices = {
        **{name: [-1e6, -3, -1, 0, 0.05, 0.5, 2.5, 5, 51] for name in "RSTP"},
        "lam": [0, 0.1, 8, 8.1, 40, 1e6],
        "theta": [0.1, 1, 2, 5],
        "t": [0, 0.05, 30],
        "strength": [0, 0.4, 0.75, 0.8, 0.995, 1],
        "mechanism": [0, 1, 2, 3],
        "discounted": [True, False],
    }
    positions = [
        {name: rng.choice(values).item() for name, values in choices.items()} for _ in range(300)
    ]
    if "regions" in panels:
        positions[100:] = [each | dataclasses.asdict(PD) for each in positions[100:]]
    failures = javascript(
        "views/game.js",
        """async ({ picture }, [addresses, positions]) => {
          const modules = await Promise.all(addresses.map((address) => import(address)));
          const panels = modules.map((module) => module.default);
          return positions.filter((settings) => {
            const { markup, facts, python } = picture(settings, panels, true);
            const shown = markup.match(/<svg.*?<[/]svg>|<p .*?<[/]p>/gs) ?? [];
            const filled = (panel) => panel.startsWith("<p ") || panel.split("<path").length > 3;
            const broken = /NaN|Infinity|undefined|null/.test([markup, facts, python].join());
            return broken || !shown.length || !shown.every(filled);
          });
        }""",
        [[(STATIC / f"panels/{name}.js").as_uri() for name in panels], positions],
    )
    assert failures == []
