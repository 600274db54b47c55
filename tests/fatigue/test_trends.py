"""Nothing that makes matters worse may lengthen a life."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from borelife.case.load import MODES
from support import known_cycle

MATERIAL = {
    "ultimate_strength": 500,
    "yield_strength": 350,
    "fatigue_limit": 180,
    "slope": 9,
    "knee_cycles": 5e6,
    "sensitivity": 0.15,
    "fatigue_strength_coefficient": 850,
}
CASES = st.fixed_dictionaries(
    {
        "amplitude": st.floats(20, 250),
        "mean": st.floats(-15, 300),
        "material": st.just(MATERIAL),
        "part": st.fixed_dictionaries(
            {"roughness_rz": st.floats(0.1, 100), "kt": st.floats(1, 3), "theta": st.floats(0.1, 100)}
        ),
        "load": st.fixed_dictionaries({"mode": st.sampled_from(MODES)}),
    }
)
MINER = st.sampled_from(["published", "original", "elementary", "haibach"])
RULES = st.sampled_from(["soderberg", "goodman", "gerber", "morrow", "swt"])
METHODS = st.fixed_dictionaries({"method": st.just("similarity"), "miner": MINER}) | st.fixed_dictionaries(
    {"method": st.just("equivalent-amplitude"), "miner": MINER, "mean_stress": RULES}
)
WORSE = {
    "more load": lambda case, k: {"amplitude": k * case["amplitude"], "mean": k * case["mean"]},
    "a higher mean": lambda case, k: {"mean": case["mean"] + 100 * (k - 1)},
    "a rougher surface": lambda case, k: {"part": case["part"] | {"roughness_rz": k * case["part"]["roughness_rz"]}},
    "a lower fatigue limit": lambda _, k: {"material": MATERIAL | {"fatigue_limit": 180 / k}},
    "a lower yield strength": lambda _, k: {"material": MATERIAL | {"yield_strength": 350 / k}},
    "a weaker material": lambda _, k: {
        "material": MATERIAL | {key: MATERIAL[key] / k for key in MATERIAL if "strength" in key or "limit" in key}
    },
}


@pytest.mark.parametrize("change", WORSE)
@settings(max_examples=150)
@given(case=CASES, method=METHODS, factor=st.floats(1.001, 1.5))
def test_life_never_grows(change, case, method, factor):
    before, after = known_cycle(**case, **method), known_cycle(**case | WORSE[change](case, factor), **method)
    assert after.endurance_limit <= before.endurance_limit * (1 + 1e-9) or change == "a higher mean"
    assert before.cycles_at_survival <= before.cycles
    if method["method"] == "similarity" and change in ("a higher mean", "a lower yield strength"):
        # These two flatten the part's line, which turns the trend far below the limit: see docs/method.md.
        far_below = method["miner"] in ("elementary", "haibach") and before.stress < before.endurance_limit
        assume(not far_below and before.cycles < 1e12)
    assert after.cycles <= before.cycles * (1 + 1e-9)
