"""What the running population says, held to mls_lib in every regime."""

import re
from dataclasses import asdict

import pytest
from driving import javascript
from references import PD
from regimes import REGIMES, Regime, is_shown

import mls_lib as mls
from mls_lib import explore

pytestmark = pytest.mark.slow

MODULES = "population/experiment.js population/run.js population/narration.js"
PHONE = 230  # characters that fit above the groups on a phone
SHARE = r"(under 1%|over 99%|\d+%)"
NUMBER = r"(∞|\d+(?:\.\d+)?(?:e−?\d+)?)"
LAMS = (1e-3, 1, 1e3)  # which stand for "any λ"


def ends_at(regime, x, lams):
    states = [regime.state_at(lam) for lam in lams]
    return all(state.support() == pytest.approx((x, x)) for state in states)


def is_lowered(regime, shown):
    before = mls.threshold(regime.base, regime.theta)
    is_comparable = regime.base.flow == regime.game.flow
    return is_comparable and is_shown(shown, before) and regime.threshold < before * (1 - 1e-9)


def is_too_weak(regime):
    """Which says that a stronger one would do."""
    return regime.state.is_point_mass and not regime.state_at(1e6).is_point_mass


def is_compared(regime, negation, symbol, shown):
    is_above = not regime.state.is_point_mass
    reads_above = regime.lam > float(shown) * (1 + 1e-13)
    is_told_apart = reads_above == is_above or regime.lam == regime.threshold
    is_named = symbol == regime.symbol and is_shown(shown, regime.threshold)
    return is_above != bool(negation) and is_told_apart and is_named


# Each phrase, and what it claims of a regime `r`. A phrase is held to its claim wherever it occurs.
CLAIMS = {
    r"(Assortment|Regard|Indirect|Direct) [a-z' ]+ \((.) = ([\d.]+)\)": lambda r, name, symbol, s: (
        name[0] + symbol == ["Ar", "RF", "Iq", "Dδ"][r.mechanism] and is_shown(s, r.strength)
    ),
    rf"lower\w+ the threshold from {NUMBER}": is_lowered,
    "Defectors spread inside groups": lambda r: r.game.flow == "defection",
    "Cooperators spread inside groups": lambda r: r.game.flow == "cooperation",
    "Inside groups, neither type gains": lambda r: r.game.flow == "neutral",
    f"Selection inside groups pulls towards {SHARE} cooperators": lambda r, x: (
        r.game.flow == "coexistence" and is_shown(x, r.mix)
    ),
    f"Inside groups, cooperators spread only from above {SHARE}": lambda r, x: (
        r.game.flow == "bistability" and is_shown(x, r.mix)
    ),
    "In the equation's long run": lambda r: r.lam == 0 or r.state,
    "with λ = 0": lambda r: r.lam == 0,
    "nothing stops them": lambda r: r.mean == 0,
    "every group is at that mix": lambda r: ends_at(r, r.mix, [r.lam]),
    "every group is as it began": lambda r: is_shown(str(r.mean), 1 / (1 + r.theta)),
    f"{SHARE} of groups are all cooperators": lambda r, share: (
        not r.state and is_shown(share, r.mean)
    ),
    "they need no group selection to take over": lambda r: ends_at(r, 1, [0, r.lam]),
    "as a lone defector gains nothing": lambda r: r.game.advantage(1) > -1e-14,
    "cooperators take over at any λ above 0": lambda r: ends_at(r, 1, LAMS),
    "as pure cooperators earn no more": lambda r: (
        r.game.group_payoff(1) <= r.game.group_payoff(r.mix) + 1e-14
    ),
    "no λ moves that mix": lambda r: ends_at(r, r.mix, LAMS),
    "that mix stays": lambda r: is_too_weak(r) and ends_at(r, r.mix, [0]),
    "cooperation dies": lambda r: is_too_weak(r) and r.mean == 0,
    "cooperation lasts": lambda r: r.mean > 0 and ends_at(r, 0, [0]),
    "groups rise above that": lambda r: r.mean > r.mix,
    rf"λ is (not )?above the threshold (λ\*+) = {NUMBER}": is_compared,
    f"groups fall short of the {SHARE} cooperators that would earn most": lambda r, x: (
        is_shown(x, r.game.optimum) and r.mean < r.game.optimum
    ),
    "The paper's theorem needs R > P: full cooperation must beat full defection": lambda r: (
        r.game.R <= r.game.P
    ),
}


def untrue(text, regime):
    """The phrases of a text that do not hold."""
    matches = ((re.search(phrase, text), claim) for phrase, claim in CLAIMS.items())
    return [found[0] for found, claim in matches if found and not claim(regime, *found.groups())]


# A population that keeps to the equation: what it says at the start, and at the pause.
FAITHFUL = """({ makeExperiment, Run, narrate, facts }, [initial, cases]) =>
  cases.map(([game, settings]) => {
    const setup = { game, theta: settings.theta, stories: [] };
    const run = new Run(makeExperiment(setup, { ...initial, ...settings, groups: 2, size: 2 }));
    Object.assign(run, { mean: run.expected.mean, widestGap: 0 });
    const words = () => narrate(run).replace(/\\s+/g, " ");
    const opening = words();
    run.end = 0;
    return { opening, verdict: words(), facts: Object.fromEntries(facts(run)) };
  })"""


@pytest.fixture(scope="module")
def setup():
    return explore.population(PD, 40, 2).view.setup


@pytest.fixture(scope="module")
def told(setup):
    cases = [(asdict(regime.base), regime.settings()) for regime in REGIMES]
    words = javascript(MODULES, FAITHFUL, [setup["initial"], cases])
    return list(zip(REGIMES, words, strict=True))


def test_every_phrase_is_true_of_its_regime(told):
    faults = [(regime, untrue(words["opening"], regime)) for regime, words in told]
    assert [(regime, phrases) for regime, phrases in faults if phrases] == []


def test_every_word_belongs_to_a_claim_and_every_claim_is_made(told):
    texts = {words["opening"] for _, words in told}
    assert {re.sub("|".join([*CLAIMS, r"[ .,:]"]), "", text) for text in texts} == {""}
    assert [each for each in CLAIMS if not any(re.search(each, text) for text in texts)] == []
    assert max(map(len, texts)) <= PHONE


@pytest.mark.parametrize(
    ("F", "lam", "text"),
    [
        (0.5, 40, "In the equation's long run, cooperation lasts."),
        (0.5, 40, "Defectors spread inside groups, but group selection copies the best."),
        (0.7, 40, "In the equation's long run, that mix stays."),
        (0.45, 1, "Regard for others (F = 0.45), which lowers the threshold from 8."),
    ],
)
def test_a_sentence_for_a_dilemma_is_caught_in_another_game(F, lam, text):
    assert untrue(text, Regime(PD, 1, F, lam, 2))


def test_the_limit_and_the_threshold_are_the_librarys(told):
    for regime, words in told:
        limit = re.search(f"It tends to {SHARE} in the long run", words["verdict"])
        if limit:
            assert is_shown(limit[1], regime.mean), regime
        else:
            assert regime.threshold is None or regime.game.flow == "neutral", regime
        shown = words["facts"][f"threshold {regime.symbol}"]
        assert shown == "–" if regime.threshold is None else is_shown(shown, regime.threshold)


def test_a_split_that_begins_midway_has_the_shares_of_that_moment(setup):
    bistable = {"mechanism": 2, "strength": 0.9, "lam": 0}
    limit = javascript(
        MODULES,
        """({ makeExperiment, Run }, [setup, changes]) => {
          const settings = { ...setup.initial, groups: 10, size: 10 };
          const run = new Run(makeExperiment(setup, settings));
          run.advance(0.2);
          run.alter(makeExperiment(setup, { ...settings, ...changes }));
          return run.limit.mean;
        }""",
        [setup, bistable],
    )
    unaltered = Regime(PD, theta=2, **bistable)
    above = 1 - mls.solve(PD, 40, 2, [0.2]).cdf([unaltered.mix]).item()
    assert limit == pytest.approx(above, abs=0.01)
    assert abs(above - unaltered.mean) > 0.1


# Sets the share of cooperators by hand, at the start or at the pause, and narrates that.
NARRATE = """({ makeExperiment, Run, narrate }, [setup, cases]) =>
  cases.map(([changes, isPaused, share, perfect]) => {
    const run = new Run(makeExperiment(setup, { ...setup.initial, ...changes }));
    const { population, equation, experiment } = run;
    if (isPaused) {
      equation.advanceTo(run.end, experiment.game, experiment.lam);
      population.time = run.end;
      population.setRates(experiment.rates); // which draws the next birth from now
    }
    population.cooperators.fill(Math.round(share * population.size));
    population.cooperators.fill(population.size, 0, perfect * population.cooperators.length);
    run.advance(0);
    run.widestGap = Math.max(run.widestGap, changes.widestGap ?? 0);
    return narrate(run).replace(/\\s+/g, " ");
  })"""


def test_the_narration_names_what_is_at_work_and_says_what_was_seen(setup):
    loss, rescue, assortment, shadow = (story["settings"] for story in setup["stories"])
    strayed = {"widestGap": 0.3}
    cases = [
        (loss, False, 0.3, 0, "not above the threshold λ* = 8"),
        (rescue, False, 0.4, 0, "is above the threshold λ* = 8"),
        (assortment, False, 0.4, 0, "Assortment pairs like with like (r = 0.6), lowering"),
        (shadow, False, 0.4, 0, "75% cooperators"),
        (loss, False, 0.4, 0.3, "no defector left"),
        # A perfect group explains nothing where defectors do not gain, or where none is copied.
        ({"strength": 0.9}, False, 0.4, 0.3, "cooperators are ahead of the equation"),
        ({"lam": 0}, False, 0.4, 0.3, "cooperators are ahead of the equation"),
        (rescue, False, 0.05, 0, "only so many nearly pure groups"),
        (rescue, False, 0.05, 0.01, "cooperators are behind the equation"),
        (rescue, False, 0, 0, "Defectors have taken over"),
        (rescue, False, 0, 0, "follows it only for a while"),
        (loss, False, 0, 0, "is heading the same way"),
        (loss, False, 1, 0, "Cooperators have taken over"),
        (loss, True, 0.02, 0, "cooperators are 2% of the population; the equation says under 1%"),
        (loss, True, 0.02, 0, "Defectors have won"),
        (loss | strayed, True, 0.02, 0, "Defectors have won"),
        (loss, True, 0.1, 0, "not yet what this story set out to show"),
        (loss, True, 0, 0.6, "This run went otherwise. At t = 6, cooperators are 60%"),
        (rescue, True, 0.4, 0, "so far: without it, the equation leaves 6%"),
        (rescue, True, 0.2, 0, "says 41%. Group selection has rescued them"),
        (rescue, True, 0.7, 0, "says 41%. Group selection has rescued them"),
        (rescue, True, 0.1, 0, "This run went otherwise"),
        (assortment, True, 0.4, 0, "Assortment has rescued them"),
        (assortment | strayed, True, 0.4, 0, "Assortment has rescued them"),
        (shadow, True, 0.4, 0, "says 46%. A group does best with 75%"),
        (shadow | strayed, True, 0.4, 0, "This shortfall is the shadow"),
        (shadow, True, 0.4, 0.6, "This run went otherwise"),
        ({"lam": 20}, True, 0.3, 0, "says 33%. It tends to 25% in the long run."),
        ({"lam": 20} | strayed, True, 0.33, 0, "the two were up to 30 points apart"),
        ({"lam": 20}, True, 0.42, 0, "have parted: cooperators are ahead of the equation"),
    ]
    sentences = javascript(MODULES, NARRATE, [setup, cases])
    for sentence, (*_, words) in zip(sentences, cases, strict=True):
        assert words in sentence
        assert ("otherwise" in sentence) == ("otherwise" in words)
        assert len(sentence) <= PHONE and "luck" not in sentence


def test_a_gap_that_every_seed_shows_is_called_a_parting_and_never_luck(setup):
    regard = {"mechanism": 1, "strength": 0.8, "lam": 40, "groups": 200, "size": 100}
    runs = javascript(
        MODULES,
        """({ makeExperiment, Run, narrate }, [setup, changes]) => [0, 1, 2].map((seed) => {
          const run = new Run(makeExperiment(setup, { ...setup.initial, ...changes, seed }));
          const opening = narrate(run);
          run.goOn();
          run.advance(run.end);
          return [opening, run.mean - run.expected.mean, narrate(run)];
        })""",
        [setup, regard],
    )
    for opening, gap, verdict in runs:
        assert "In the equation's long run, no λ moves that mix" in opening
        assert gap > 0.03
        assert "have parted: cooperators are ahead" in verdict and "luck" not in verdict
