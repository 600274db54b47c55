"""A result together with what lies behind it, for the pictures and the report."""

import dataclasses
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from borelife.fatigue.assessor import Assessor
from borelife.fatigue.checks import Checks
from borelife.fatigue.spectrum import Spectrum
from borelife.fatigue.verdict import Verdict
from borelife.hotspots.spot import Survey
from borelife.result.record import Result

if TYPE_CHECKING:
    from borelife.elasticity.field import Field
    from borelife.viewer.stored_field import StoredField


@dataclass(frozen=True, eq=False)
class Findings:
    result: Result
    survey: Survey
    assessor: Assessor
    verdicts: Mapping[str, Verdict]  # the method's own, of the zones that converge
    fetch_field: Callable[[], "Field"] | None
    alternatives: Mapping[str, Result] = dataclasses.field(default_factory=dict)  # by their labels
    _lock: threading.Lock = dataclasses.field(default_factory=threading.Lock, repr=False)

    def life(self, zone: str, load: float, spectrum: Spectrum) -> float:
        """Of one zone under another load and spectrum, by all its checks."""
        return Checks(self.verdicts[zone]).life(load, spectrum)

    @cached_property
    def field(self) -> "Field | None":
        return self.fetch_field() if self.fetch_field else None

    @property
    def stored_field(self) -> "StoredField | None":
        with self._lock:  # a report's threads share it
            return self._stored_field

    @cached_property
    def _stored_field(self) -> "StoredField | None":
        if self.field is None:
            return None
        from borelife.result.field_arrays import stored_field

        return stored_field(
            self.field, self.assessor.gauge, self.survey, self.result, self.life, self.assessor.duty.spectrum
        )

    def solved_field(self) -> "StoredField":
        assert self.stored_field is not None
        return self.stored_field
