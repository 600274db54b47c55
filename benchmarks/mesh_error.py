"""Is the stated mesh error honest? Solves random blocks at each accuracy, and holds the coarser against `fine`.

Usage: python benchmarks/mesh_error.py [BLOCKS [WORKERS]]
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

import borelife
from random_blocks import random_block

FIRST_SEED = 100  # the estimate was set on lower ones
COARSER = "draft", "normal"


def errors(seed: int) -> dict[str, dict[str, tuple[float, float]]]:
    """By accuracy and zone: the stated error, and the difference from `fine`."""
    fine = borelife.run(random_block(seed, "fine")).zones
    return {
        accuracy: {
            name: (zone.mesh_error, abs(fine[name].stress / zone.stress - 1))
            for name, zone in borelife.run(random_block(seed, accuracy)).zones.items()
        }
        for accuracy in COARSER
    }


def main(count: int = 30, workers: int = 2) -> None:
    blocks = []
    with ProcessPoolExecutor(workers) as pool:
        for seed, block in enumerate(pool.map(errors, range(FIRST_SEED, FIRST_SEED + count)), FIRST_SEED):
            blocks.append(block)
            pairs = (f"{name} {found:.1%} ({stated:.1%})" for name, (stated, found) in block["normal"].items())
            print(f"seed {seed}, found (stated):", ", ".join(pairs), flush=True)
    for accuracy in COARSER:
        covered = sum(all(found <= stated for stated, found in block[accuracy].values()) for block in blocks)
        print(f"\n{accuracy}: `fine` lies within the stated error in every zone of {covered} of {count} blocks")
        for name in "partition", "outer_wall", "inner_wall", "bottom_fillet":
            stated, found = np.array([block[accuracy][name] for block in blocks if name in block[accuracy]]).T
            print(
                f"  {name:14} within {np.sum(found <= stated)} of {len(found)}; median stated {np.median(stated):.2%}, "
                f"median found {np.median(found):.2%}, largest found {found.max():.2%}"
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
