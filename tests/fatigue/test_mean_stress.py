import math

import numpy as np
import pytest

import borelife
from borelife.fatigue.mean_stress import Cycle, Morrow, PowerRule, SmithWatsonTopper
from support import known_cycle

RULES = {
    "soderberg": PowerRule(500),
    "goodman": PowerRule(800),
    "gerber": PowerRule(800, 2),
    "n = 1.2": PowerRule(800, 1.2),
    "morrow": Morrow(1200),
    "swt": SmithWatsonTopper(),
}
STEEL = {"name": "St52", "ultimate_strength": 800, "yield_strength": 500, "fatigue_strength_coefficient": 1200}


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("soderberg", 500), ("goodman", 200), ("gerber", 400 / 3), ("morrow", 150), ("swt", math.sqrt(5e4))],
)
def test_an_amplitude_of_100_about_a_mean_of_400(rule, expected):
    zone = known_cycle(100, 400, STEEL, method="equivalent-amplitude", mean_stress=rule)
    assert zone.equivalent_amplitude == pytest.approx(expected)


@pytest.mark.parametrize("mean", [800, 900])
def test_a_mean_at_the_ultimate_strength_is_static_failure(mean):
    zone = known_cycle(100, mean, STEEL, method="equivalent-amplitude", mean_stress="goodman")
    assert (zone.status, zone.cycles, zone.equivalent_amplitude) == ("static-failure", 0, None)


def test_a_compressive_mean_is_never_taken_for_tension():
    found = {name: float(rule(100, -300)) for name, rule in RULES.items()}
    assert found == {"soderberg": 100, "goodman": 100, "gerber": 100, "n = 1.2": 100, "morrow": 80, "swt": 0}


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
@pytest.mark.parametrize("ratio", [-5, -1, 0, 0.9])
def test_the_maximum_is_the_inverse(rule, ratio):
    cycle, amplitudes = Cycle(ratio, rule), np.array([1, 100, 1000])
    assert cycle.reversed_amplitude(cycle.maximum(amplitudes)) == pytest.approx(amplitudes)


def test_the_materials_exponent_is_the_default():
    def amplitude(**fatigue):
        return known_cycle(100, 278, {"name": "10HNAP"}, method="equivalent-amplitude", **fatigue).equivalent_amplitude

    assert amplitude() == pytest.approx(100 / (1 - 0.5**1.2))
    assert amplitude(mean_exponent=3) == pytest.approx(100 / 0.875)
    assert amplitude(mean_stress="goodman") == pytest.approx(200)


def test_the_similarity_method_takes_only_soderbergs_rule():
    with pytest.raises(borelife.InputError, match=r"fatigue.mean_stress: .*Soderberg"):
        known_cycle(10, 10, {"name": "CuSn12"}, mean_stress="goodman")


def test_a_rule_names_the_property_that_it_lacks():
    with pytest.raises(borelife.InputError, match=r"material.fatigue_strength_coefficient: .*rule morrow needs it"):
        known_cycle(100, 0, {"name": "St52"}, method="equivalent-amplitude", mean_stress="morrow")


@pytest.mark.parametrize(("miner", "slope"), [("published", None), ("elementary", 1), ("haibach", 2)])
def test_each_step_has_its_own_mean_and_the_rule_decides_below_the_limit(miner, slope):
    m = math.log(2000) / math.log(2)
    high, low = (level * 200 / (1 - level * 200 / 520) / 234 for level in (1, 0.6))
    damage = 0.1 * high**m + (0.9 * low ** (slope * m - (slope - 1)) if slope else 0)
    steps = {"steps": [[1, 0.1], [0.6, 0.9]]}
    zone = known_cycle(200, 200, {"name": "St52"}, load=steps, method="equivalent-amplitude", miner=miner)
    assert zone.cycles == pytest.approx(2e6 / damage)
