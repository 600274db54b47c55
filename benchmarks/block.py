"""The block beside other solvers, and what a report, the real cycle and a barrel add, as whole processes in turn."""

import argparse
import json
import tempfile
from functools import partial

from processes import BORELIFE, in_turn, measure, parser_for, peer, warm_up

REFERENCE = 4.028  # the partition's σ₁ / p, by NGSolve at fourth order with a million unknowns
PEERS = {"NGSolve": "by_ngsolve.py", "CalculiX": "by_calculix.py", "plain scikit-fem": "by_scikit_fem.py"}
SLOW = "CalculiX, revolution", "plain scikit-fem, position", "plain scikit-fem, revolution", "block, fine"
SCALES = "NGSolve, position", "CalculiX, position"
RATIOS = [  # and the most that each may be
    ("block", "NGSolve, position", 0.75),
    ("block", "NGSolve, revolution", 0.5),
    ("block, with --out", "block", 1.5),
    ("oil port, with --out", "oil port", 1.5),
    ("running block", "block", 1.25),
    ("steel barrel", "block", 3),
]


def error(output: str) -> str:
    try:
        found = json.loads(output)
        peak = found if isinstance(found, float) else found["zones"]["partition"]["stress_per_load"]
    except (ValueError, KeyError):
        return ""
    return f"{peak / REFERENCE - 1:+.1%}"


def main(other: list[str], is_quick: bool, rounds: int) -> None:
    warm_up("block-210.25", "steel-barrel", "oil-port", "running-210.25")
    with tempfile.TemporaryDirectory() as folder:
        block, port, running, barrel = (
            [*BORELIFE, "run", name, "--json"]
            for name in ("block-210.25", "oil-port", "running-210.25", "steel-barrel")
        )
        commands = {
            f"{name}, {scope}": peer(script, scope)
            for scope in ("position", "revolution")
            for name, script in PEERS.items()
        }
        commands |= {"your command": other} if other else {}
        commands |= {
            "block": block,
            "block, draft": [*block, "--set", "mesh.accuracy=draft"],
            "block, fine": [*block, "--set", "mesh.accuracy=fine"],
            "block, with --out": [*block, "--out", f"{folder}/block"],
            "running block": running,
            "steel barrel": barrel,
            "oil port": port,
            "oil port, with --out": [*port, "--out", f"{folder}/port"],
            "--help": [*BORELIFE, "--help"],
        }
        jobs = {name: partial(measure, command) for name, command in commands.items()}
        jobs["block, cached"] = partial(measure, [*block, "--set", "load.pressure=18"], BORELIFE_CACHE=folder)
        measure(block, BORELIFE_CACHE=folder)
        runs = in_turn({name: job for name, job in jobs.items() if not (is_quick and name in SLOW)}, rounds)
    print(f"{'':30}{'s':>8}{'of NGSolve':>12}{'of CalculiX':>12}{'MB':>7}{'error':>8}")
    for name, run in runs.items():
        shares = "".join(f"{run.seconds / runs[scale].seconds:12.2f}" for scale in SCALES)
        off = "" if name in ("running block", "steel barrel") else error(run.output)
        print(f"{name:30}{run.seconds:8.2f}{shares}{run.megabytes:7.0f}{off:>8}")
    for name, scale, most in RATIOS:
        print(f"{name} / {scale}: {runs[name].seconds / runs[scale].seconds:.2f} (aim: at most {most})")


if __name__ == "__main__":
    parser = parser_for(__doc__, rounds=5)
    parser.add_argument("--quick", action="store_true", help="leave out what takes minutes")
    parser.add_argument("command", nargs=argparse.REMAINDER, help="timed as one more peer, for one piston position")
    options = parser.parse_args()
    main(options.command, options.quick, options.rounds)
