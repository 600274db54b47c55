"""The fatigue methods, by the name that a case gives."""

from collections.abc import Callable

from borelife.case.case import Case
from borelife.fatigue.similarity import Similarity
from borelife.fatigue.spectrum import Spectrum, cyclogram, standard_mode
from borelife.fatigue.verdict import Method

METHODS: dict[str, Callable[[Case, Spectrum], Method]] = {"similarity": Similarity}


def method_for(case: Case) -> Method:
    load = case.load
    spectrum = cyclogram(load.steps) if load.steps else standard_mode(load.mode, case.fatigue.cyclogram_steps)
    return METHODS[case.fatigue.method](case, spectrum)
