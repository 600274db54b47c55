"""The fatigue methods, by the name that a case gives."""

from collections.abc import Callable

from borelife.case.case import Case
from borelife.fatigue.equivalent_amplitude import EquivalentAmplitude
from borelife.fatigue.similarity import Similarity
from borelife.fatigue.verdict import Method

METHODS: dict[str, Callable[[Case], Method]] = {"similarity": Similarity, "equivalent-amplitude": EquivalentAmplitude}
