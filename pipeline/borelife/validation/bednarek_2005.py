"""The equivalent amplitude method, on specimens and on hydraulic cylinders."""

import math
from collections.abc import Iterator
from dataclasses import replace

from borelife.api import run
from borelife.result.record import ZoneResult
from borelife.validation.row import Row, Source, known

_ANY = math.inf
# Mean, amplitude, printed life, tested lives.
_SPECIMENS = (
    (75, 250, _ANY, (439300, 402500, _ANY)),
    (75, 270, 857294, (358200, 854700, 318700)),
    (75, 290, 340262, (252300, 376300, 379700)),
    (75, 310, 143639, (54800, 123400, 45000)),
    (150, 270, 143963, (172100, 121500, 233100)),
    (150, 290, 57139, (124300, 41900, 60500)),
    (225, 230, 125280, (413900, 204500, 545200)),
)
# By table and zone: the peak (in Table 3, twice the amplitude), its printed S_ae and life, and the life recomputed.
_CYLINDERS = {
    2: (
        (399.13, 323.85, 5.67e4, 56677),
        (367, 283.57, 2.43e5, 243255),
        (352.10, 266.16, 4.8e5, 487229),
        (357.38, 272.24, 3.8e5, 380324),
        (376.76, 295.39, 1.55e5, 155416),
    ),
    3: (
        (350.38, 254.20, 5.28e5, 528381),
        (218.68, 138.45, _ANY, _ANY),
        (254.50, 168.48, _ANY, _ANY),
        (130.50, 74.61, _ANY, _ANY),
        (351.68, 265.68, 4.97e5, 496963),
    ),
    4: (
        (398.17, 322.59, 5.92e4, 59157),
        (365.66, 281.97, 2.59e5, 258794),
        (360.42, 275.78, 3.30e5, 330033),
        (359.14, 274.29, 3.50e5, 350318),
        (357.11, 271.93, 3.85e5, 385155),
    ),
}


def source() -> Source:
    citation = (
        "Bednarek, Marczewska, Marczewski, Sosnowski, Jakubczak and Rojek (2005). The equivalent amplitude stress as a "
        "solution of mean stress effect problem in fatigue analysis. Its eq. 11 misprints R + 1 as R − 1; "
        "we use eq. 10."
    )
    return Source("Bednarek et al. 2005", citation, (*_specimens(), *_cylinders()))


def _zone(material: str, peak: float, ratio: float) -> ZoneResult:
    case = {
        "part": {"kind": "known-stress", "stress_per_load": 1},
        "material": {"name": material},
        "load": {"force": peak, "ratio": ratio},
        "fatigue": {"method": "equivalent-amplitude"},
    }
    return run(case).zones["given"]


def _specimens() -> Iterator[Row]:
    for mean, amplitude, printed, tested in _SPECIMENS:
        cycles = known(_zone("10HNAP", mean + amplitude, (mean - amplitude) / (mean + amplitude)).cycles)
        row = Row(f"Table 1, cycles at {mean} ± {amplitude} MPa", printed, cycles, tested=tested)
        if mean == 225:
            row = replace(row, kind="misprint", expected=112591, reason="The formulas of the six rows above give this.")
        yield row


def _cylinders() -> Iterator[Row]:
    for table, zones in _CYLINDERS.items():
        for number, (peak, amplitude, printed, recomputed) in enumerate(zones, 1):
            zone = _zone("St52", peak, 0)
            row = Row(f"Table {table}, S_ae in zone {number}, MPa", amplitude, known(zone.equivalent_amplitude))
            if (table, number) == (3, 1):
                row = replace(row, kind="misprint", expected=264.20, reason="The life printed below it needs 264.20.")
            yield row
            row = Row(f"Table {table}, cycles in zone {number}", printed, known(zone.cycles), expected=recomputed)
            yield replace(row, reason="Printed with two digits, cut off.") if (table, number) == (2, 3) else row
