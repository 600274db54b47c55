import numpy as np
import pytest
from scipy import stats

import borelife
from borelife.fitting.curves import by_likelihood, by_regression
from borelife.fitting.series import Series

FEW = [(300, 1e5), (300, 1.3e5), (260, 3e5), (260, 4e5), (220, 1.2e6), (220, 1e7), (200, 1e7), (200, 1e7)]


def series(rows, base=1e7):
    stress, cycles = np.array(rows, dtype=float).T
    return Series(stress, np.minimum(cycles, base), cycles < base)


def synthetic(seed):
    """Slope 8, a limit of 200 that scatters by 6 %, a knee at 2e6, and a scatter of 0.2 in log N."""
    generator = np.random.default_rng(seed)
    stress = np.repeat([300, 260, 230, 215, 205, 195, 185], 6)
    cycles = 2e6 * (200 / stress) ** 8 * 10 ** generator.normal(0, 0.2, len(stress))
    limits = 200 * np.exp(generator.normal(0, 0.06, len(stress)))
    return series(np.column_stack([stress, np.where(stress > limits, cycles, np.inf)]))


def test_known_parameters_lie_within_the_bounds_about_as_often_as_stated():
    fits = [by_likelihood(synthetic(seed)) for seed in range(40)]
    for key, truth in {"slope": 8, "endurance_limit": 200, "scatter": 0.2}.items():
        bounds = np.array([fit.bounds[key] for fit in fits], dtype=float)
        assert np.sum((bounds[:, 0] < truth) & (truth < bounds[:, 1])) >= 35, key
        assert np.median(bounds[:, 1] / bounds[:, 0]) < {"slope": 1.5, "endurance_limit": 1.1, "scatter": 2}[key]
    assert np.median([fit.limit for fit in fits]) == pytest.approx(200, rel=0.01)
    assert np.median([fit.limit_scatter for fit in fits if fit.limit_scatter]) == pytest.approx(0.06, rel=0.25)


def test_without_run_outs_both_methods_are_the_textbook_regression():
    tests = series(FEW[:5])
    textbook = stats.linregress(np.log10(tests.stress), np.log10(tests.cycles))
    spread = stats.t.ppf(0.975, 3) * textbook.stderr
    for fit in by_regression(tests), by_likelihood(tests):
        assert (fit.line.slope, fit.line.intercept) == pytest.approx((-textbook.slope, textbook.intercept), rel=1e-4)
        assert fit.bounds["slope"] == pytest.approx((-textbook.slope - spread, -textbook.slope + spread), rel=1e-3)
        assert fit.limit is None


def test_tests_stopped_early_flatten_the_line_and_show_no_limit():
    generator = np.random.default_rng(0)
    stress = generator.uniform(150, 300, 600)
    tests = series(np.column_stack([stress, 2e6 * (200 / stress) ** 8 * 10 ** generator.normal(0, 0.4, 600)]), base=2e6)
    assert by_regression(tests).line.slope < 6.5
    assert by_likelihood(tests).line.slope == pytest.approx(8, rel=0.05)
    assert by_likelihood(tests).limit is None


@pytest.mark.parametrize("method", [by_likelihood, by_regression])
def test_a_run_out_far_below_the_limit_changes_nothing(method):
    before, after = method(series(FEW)), method(series([*FEW, (20, 1e7)]))
    assert (after.line.slope, after.limit) == pytest.approx((before.line.slope, before.limit), rel=0.001)
    assert 200 <= before.limit < 225


def test_with_no_mixed_level_the_limit_lies_between_run_outs_and_failures():
    fit = by_likelihood(series(FEW[:5] + FEW[6:]))
    assert fit.limit == pytest.approx(210, abs=2)
    assert fit.limit_scatter is None


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(300, 1e5), (300, 2e5), (300, 3e5), (200, 1e7)], "one stress level"),
        ([(220, 1e7), (200, 1e7)], "all run-outs"),
        ([(300, 1e5), (250, 1e6)], "at least three"),
        ([(300, 1e6), (250, 1e5), (200, 1e4)], "do not fall"),
    ],
)
def test_refusals_say_what_is_missing(rows, message):
    with pytest.raises(borelife.InputError, match=message):
        by_likelihood(series(rows))


def test_pylifes_forty_tests(outside_data):
    fit = borelife.fit(outside_data / "sn-tests" / "pylife-reference-40.csv")
    assert fit.endurance_limit == pytest.approx(333.6, rel=0.02)
    assert fit.slope == pytest.approx(6.66, rel=0.1)
    assert fit.knee_cycles * fit.endurance_limit**fit.slope == pytest.approx(10**fit.intercept)


@pytest.mark.parametrize(
    ("name", "failures", "runouts", "stress", "cycles"),
    [
        ("pylife-reference-40", 22, 18, 450, 5.4e4),
        ("pylife-fatigue-data-fractures", 22, 8, 333, 3.8e5),
        ("pylife-fatigue-data-plain", 22, 8, 333, 3.8e5),
        ("laminate_panel", 115, 10, 380, 7e4),
        ("nelson-superalloy", 22, 4, 118, 1.3e4),
    ],
)
def test_public_tables_are_read_as_they_are(outside_data, name, failures, runouts, stress, cycles):
    fit = borelife.fit(outside_data / "sn-tests" / f"{name}.csv")
    assert (fit.failures, fit.runouts) == (failures, runouts)
    assert 10**fit.intercept / stress**fit.slope == pytest.approx(cycles, rel=0.3)
