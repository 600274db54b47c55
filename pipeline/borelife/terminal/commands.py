"""What each command does with its arguments."""

import sys
import time
from argparse import Namespace

from borelife import api
from borelife.case import reading
from borelife.case.overrides import parse_setting
from borelife.terminal.summary import summary
from borelife.terminal.text import printable, table


def run(options: Namespace) -> int:
    start = time.monotonic()

    def progress(stage: str) -> None:
        print(f"{time.monotonic() - start:5.1f} s  {stage}", file=sys.stderr, flush=True)

    result = api.run(options.case, map(parse_setting, options.set), out=options.out, progress=progress)
    if options.json:
        sys.stdout.write(result.to_json())
        return 0
    print(summary(result))
    if options.out is not None:
        print(f"\nThe result is in {printable(options.out)}")
    return 0


def example(options: Namespace) -> int:
    if options.name is not None:
        sys.stdout.write(reading.example(options.name))
        return 0
    print(table([[name, reading.example_title(name)] for name in reading.example_names()], left=2))
    print("\nRun one with `borelife run NAME`, or start your own with `borelife example NAME > case.toml`.")
    return 0


def export(options: Namespace) -> int:
    api.export(options.case, options.file, map(parse_setting, options.set))
    print(f"Wrote {printable(options.file)}")
    return 0
