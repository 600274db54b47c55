"""From two series of tests to a material that `run` accepts."""

import json

import numpy as np
import pytest

import borelife
from support import colours_in

SIZES = {"specimen": (7.5, 1.75, 75), "notched_specimen": (7.5, 1.75, 1)}


@pytest.fixture
def bronze(tmp_path):
    """Tests made up to lie on the two published curves of CuSn12, each limit with two survivors in three."""
    for name, limit, slope, knee in ("smooth", 110, 7.14, 2.365e7), ("notched", 70, 7.84, 1.228e8):
        rows = [(limit * k, knee / k**slope * 10**miss, "failure") for k in (1.2, 1.4, 1.7) for miss in (-0.1, 0.1)]
        rows += [(limit, knee, "failure"), (limit, 1e9, "runout"), (limit, 1e9, "runout")]
        (tmp_path / f"{name}.csv").write_text(
            "stress,cycles,outcome\n" + "\n".join(",".join(map(str, row)) for row in rows)
        )
    return tmp_path


def test_the_three_routes(bronze):
    fit = borelife.fit(bronze / "smooth.csv", method="regression", notched=bronze / "notched.csv", **SIZES)
    assert (fit.endurance_limit, fit.notched.endurance_limit) == (110, 70)
    assert (fit.slope, fit.notched.slope) == pytest.approx((7.14, 7.84))
    assert fit.sensitivities["two-specimens"] == pytest.approx(0.0792, rel=0.01)
    x, y = np.log10([78.06 / 88.3, 9.67 / 88.3]), np.log10([111.54 / 55 - 1, 121.59 / 55 - 1])
    assert fit.sensitivities["regression"] == pytest.approx(-x @ y / (x @ x), rel=0.01)
    levels = np.array([1.2, 1.2, 1.4, 1.4, 1.7, 1.7, 1])
    scatters = np.array([np.log10(peak * levels - 55).std(ddof=1) for peak in (111.54, 121.59)])
    assert fit.sensitivity == pytest.approx(np.mean(scatters / (0.62 - 0.36 * scatters)), rel=0.002)
    assert fit.weibull_exponent == pytest.approx(np.mean(0.62 / scatters - 1), rel=0.002)


def test_the_file_gives_the_published_limit(bronze, command, monkeypatch):
    monkeypatch.chdir(bronze)
    arguments = (
        "fit smooth.csv --specimen 7.5,1.75,75 --notched notched.csv --notched-specimen 7.5,1.75,1 --method regression "
        "--route two-specimens --out mine.toml --set ultimate_strength=320 --set material.yield_strength=180"
    )
    status, output, _ = command(*arguments.split())
    assert status == 0
    assert "Read 7 failures and 2 run-outs" in output
    assert "still lacks youngs_modulus, poisson" in output
    zone = borelife.run("published-210.25", {"material": {"file": "mine.toml"}, "fatigue.curve": None}).zones["given"]
    assert zone.endurance_limit == pytest.approx(102.07, rel=0.005)


def test_json_has_the_promised_keys(bronze, command):
    fit = json.loads(command("fit", bronze / "smooth.csv", "--json")[1])
    assert {"slope", "intercept", "endurance_limit", "knee_cycles", "failures", "runouts"} <= fit.keys()


def test_refusals(bronze):
    with pytest.raises(borelife.InputError, match="did not write it"):
        borelife.fit(bronze / "smooth.csv", out=bronze / "notched.csv")
    with pytest.raises(borelife.InputError, match="needs all three"):
        borelife.fit(bronze / "smooth.csv", notched=bronze / "notched.csv")
    with pytest.raises(borelife.InputError, match="gives no sensitivity"):
        sizes = SIZES | {"notched_specimen": (7.5, 1.75, 5)}
        borelife.fit(bronze / "smooth.csv", notched=bronze / "notched.csv", route="two-specimens", **sizes)


def test_a_range_makes_no_material(bronze):
    (bronze / "range.csv").write_text((bronze / "smooth.csv").read_text().replace("stress", "stress range"))
    with pytest.raises(borelife.InputError, match="takes reversed amplitudes"):
        borelife.fit(bronze / "range.csv", out=bronze / "mine.toml")


def test_the_plot(bronze):
    borelife.fit(bronze / "smooth.csv", notched=bronze / "notched.csv", plot=bronze / "fit.png", **SIZES)
    assert colours_in(bronze / "fit.png") > 100
