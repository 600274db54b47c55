"""Checks on public test data that is not shipped with borelife."""

from pathlib import Path

from borelife.errors import InputError
from borelife.fitting.api import fit
from borelife.validation.row import Row, Source, known

_FORTY_TESTS = Path("sn-tests", "pylife-reference-40.csv")


def source(folder: Path) -> Source:
    if not (folder / _FORTY_TESTS).is_file():
        raise InputError(f"{folder}: holds no {_FORTY_TESTS.as_posix()}. docs/materials.md says where that comes from.")
    forty = fit(folder / _FORTY_TESTS)
    return Source(
        "pyLife 2.3.1",
        "The 40 tests of Bosch's pyLife, fitted by its full maximum likelihood. It leaves the failures at the lowest "
        "levels out of its slope, and we keep them.",
        (Row("endurance limit, MPa", 333.6, known(forty.endurance_limit), 0.02), Row("slope", 6.66, forty.slope, 0.1)),
    )
