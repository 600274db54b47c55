"""The examples beside the earlier release, as whole processes in turn."""

import json
from functools import partial

from processes import BORELIFE, RELEASE, in_turn, measure, parser_for, released, warm_up

EXAMPLES = "block-210.25", "oil-port", "own-part"


def peak(output: str) -> float:
    return max(zone["stress"] for zone in json.loads(output)["zones"].values())


def main(earlier: str, rounds: int) -> None:
    warm_up("block-210.25", "own-part", "oil-port")
    for example in EXAMPLES:
        job = partial(measure, [*BORELIFE, "run", example, "--json"])
        before, now = in_turn({"before": partial(job, PYTHONPATH=earlier), "now": job}, rounds).values()
        print(
            f"{example}: {now.seconds:.2f} s, {now.seconds / before.seconds:.2f} of {before.seconds:.2f} s at "
            f"{RELEASE}; {now.megabytes:.0f} MB for {before.megabytes:.0f}; "
            f"the peak stress differs by {peak(now.output) / peak(before.output) - 1:+.2%}",
            flush=True,
        )


if __name__ == "__main__":
    options = parser_for(__doc__, rounds=3, with_release=True).parse_args()
    with released(options.release) as path:
        main(path, options.rounds)
