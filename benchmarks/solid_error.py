"""How closely does a STEP solid settle? Solves random ones at `normal` and at `fine`.

Usage: python benchmarks/solid_error.py [COUNT [WORKERS]]
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["BORELIFE_CACHE"] = "off"

import numpy as np

import borelife
from random_solids import random_solid

FIRST_SEED = 100  # the rule for settling was set on other ones


def highest(result: borelife.Result) -> borelife.ZoneResult:
    return max((zone for zone in result.zones.values() if zone.mesh_error), key=lambda zone: zone.stress)


def errors(seed: int) -> tuple[float, float, float, int]:
    """The highest peak's stated error and its difference from `fine`; that of the endurance load; and the meshes."""
    normal, fine = (borelife.run(random_solid(seed, accuracy)) for accuracy in ("normal", "fine"))
    stress, load = highest(normal).stress / highest(fine).stress, normal.endurance_load / fine.endurance_load
    return highest(normal).mesh_error, stress - 1, load - 1, normal.source["meshes"]


def main(count: int = 24, workers: int = 2) -> None:
    rows = []
    with ProcessPoolExecutor(workers) as pool:
        for seed, row in enumerate(pool.map(errors, range(FIRST_SEED, FIRST_SEED + count)), FIRST_SEED):
            rows.append(row)
            print("seed {}: stated {:.1%}, stress {:+.1%}, load {:+.1%}, {} meshes".format(seed, *row), flush=True)
    stated, stress, load, meshes = np.abs(rows).T
    print(f"`fine` lies within the stated error in {np.sum(stress <= stated)} of {count}; {meshes.mean():.1f} meshes")
    for name, values in ("stated error", stated), ("stress", stress), ("endurance load", load):
        print(f"  {name:15} median {np.median(values):.2%}, largest {values.max():.2%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
