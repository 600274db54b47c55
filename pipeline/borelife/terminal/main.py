"""The `borelife` command: its arguments and its exit status."""

import argparse
import gc
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence

import borelife
from borelife.basics.errors import InputError
from borelife.basics.memory import keep_memory
from borelife.fitting.record import METHODS, ROUTES
from borelife.studies.timeout import TIMEOUT
from borelife.terminal import commands
from borelife.terminal.text import printable

Command = Callable[[argparse.Namespace], int]


def command_line() -> int:
    """As a process of its own. Collecting garbage among the imports, and again at the exit, would take 0.2 s."""
    gc.set_threshold(50_000)
    keep_memory()
    sys.setswitchinterval(2e-4)  # a thread that is back from gmsh or LAPACK would wait 5 ms for the interpreter
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """0 when done, 2 for bad input, 1 for anything else."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may not know the letters of a title
    # NumPy and SciPy each bring an OpenBLAS, whose idle threads would spin on the cores that the other needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "12")
    parser = _parser()
    options = parser.parse_args(arguments)
    # Being told to stop unwinds like Ctrl-C, which clears away scratch files.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status: int = options.command(options)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), 2)
    except KeyboardInterrupt:
        return _fail("interrupted.", 1)
    except BrokenPipeError:  # the reader has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except MemoryError:
        return _fail('out of memory. Try mesh.accuracy = "draft".', 1)
    except (OSError, RuntimeError) as error:
        return _fail(str(error), 1)
    finally:
        signal.signal(signal.SIGTERM, before)
    return status


def _fail(message: str, status: int) -> int:
    print(f"borelife: {printable(message)}", file=sys.stderr)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="borelife",
        description="From a pressurised hydraulic part's dimensions to its endurance limit and lifetime.",
        epilog="Start with: borelife run running-210.25",
    )
    parser.add_argument("--version", action="version", version=f"borelife {borelife.__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(name: str, command: Command, summary: str) -> argparse.ArgumentParser:
        subparser = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        subparser.set_defaults(command=command)
        return subparser

    run = add("run", commands.run, "work out a case's safety factor and life")
    _add_case(run)
    run.add_argument("--out", metavar="DIR", help="write report.html, result.json and field.vtu into this folder")
    run.add_argument(
        "--levers",
        action="store_true",
        help="show how the safety factor moves with each dimension, the roughness, the strength and the tolerances",
    )
    _add_verbose(run, "every figure of the zones, and the notes on method")
    _add_json(run)

    compare = add("compare", commands.compare, "set two results or cases side by side")
    compare.add_argument("one", metavar="A", help="a folder that `run --out` wrote, or a case to run")
    compare.add_argument("other", metavar="B", help="likewise")
    _add_settings(compare, "override a key in both, and run them again")
    compare.add_argument("--out", metavar="DIR", help="write report.html into this folder")
    _add_json(compare)

    sweep = add("sweep", commands.sweep, "run every combination of some keys' values")
    _add_study(sweep, "KEY=VALUES", "values such as part.cylinders=5,7,9 or part.pitch_radius=33:38:0.5")
    sweep.add_argument("--designs", metavar="FILE", help="a table with a column for each key and a row for each design")
    sweep.add_argument("--decimal", choices=("point", "comma"), help="which of the two marks decimals in that table")

    optimize = add("optimize", commands.optimize, "find the design that endures the highest load")
    _add_study(optimize, "KEY=LOW:HIGH", "a range such as part.pitch_radius=33:39, or the values to choose from")
    optimize.add_argument("--min-wall", metavar="MM", help="the least thickness of any wall")
    optimize.add_argument(
        "--limit",
        action="append",
        default=[],
        metavar="'NAME>=VALUE'",
        help="a bound on a key or a dimension, such as 'kidney_area>=120'; may be repeated",
    )
    optimize.add_argument(
        "--smallest",
        nargs="?",
        const=True,
        default=False,
        metavar="NAME",
        help="find instead the smallest design that passes: by a block's envelope, or by this key or dimension",
    )
    optimize.add_argument("--safety", metavar="FACTOR", help="the safety factor that it must have")
    life = optimize.add_mutually_exclusive_group()
    life.add_argument("--hours", help="find instead the highest load that lasts this long")
    life.add_argument("--cycles", help="likewise")
    life.add_argument("--blocks", help="likewise, in passes of a counted history")

    count = add("count", commands.count, "count a measured history's rainflow cycles")
    count.add_argument("file", metavar="FILE", help="a CSV, text, xlsx or RPC III file")
    count.add_argument("--column", metavar="COLUMN", help="its name, or its number from 1")
    count.add_argument("--repeat", action="store_true", help="as a block that repeats, which closes the residue")
    count.add_argument("--gate", metavar="RANGE", default=0, help="leave out smaller ranges, in the column's unit")
    count.add_argument("--bins", metavar="N", default=8, help="of the range-mean matrix, each way (default: 8)")
    count.add_argument("--decimal", choices=("point", "comma"), help="which of the two marks decimals")
    _add_json(count)

    inspect = add("inspect", commands.inspect, "say what a STEP solid, a mesh or a result holds")
    inspect.add_argument("file", metavar="FILE", help=".step, .msh, .inp, .bdf, .med, .frd, .vtu, .pvtu, .vtk or .xdmf")
    inspect.add_argument("--plot", metavar="FILE", help="draw the faces with their numbers into a .png file")
    _add_json(inspect)

    view = add("view", commands.view, "show a stored result's part in a window")
    view.add_argument("folder", metavar="DIR", help="what `run --out` wrote")
    view.add_argument(
        "--colour", choices=("stress", "life", "margin", "zones"), default="stress", help="what to show first"
    )

    example = add("example", commands.example, "list the examples, or print one as a case to edit")
    example.add_argument("name", metavar="NAME", nargs="?")

    add("schema", commands.schema, "print the case file's JSON Schema, with which editors complete and check a case")

    export = add("export", commands.export, "write the whole part or its mesh for another program")
    _add_case(export)
    export.add_argument("file", metavar="FILE", help="ending in .step, .msh, .vtu or .inp (a CalculiX deck)")

    materials = add("materials", commands.materials, "list the materials, or show one with its sources")
    materials.add_argument("name", metavar="NAME", nargs="?")
    _add_json(materials)

    _add_fit(add("fit", commands.fit, "fit an S-N curve, and a material, to fatigue tests"))

    validate = add("validate", commands.validate, "recompute the published results and show them beside ours")
    validate.add_argument("--data", metavar="DIR", help="a folder of outside test data to check as well")
    validate.add_argument("--no-solve", action="store_true", help="leave out the solves, which take most of a minute")
    validate.add_argument("--markdown", action="store_true", help="print the validation page of the docs")
    _add_json(validate)
    return parser


def _add_study(parser: argparse.ArgumentParser, form: str, example: str) -> None:
    _add_case(parser)
    parser.add_argument("--vary", metavar=form, action="append", default=[], help=f"{example}; may be repeated")
    parser.add_argument("--out", metavar="DIR", help="write table.csv and report.html here; a second run resumes")
    parser.add_argument("--workers", metavar="N", help="processes on this machine (default: one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="solve on a Dask cluster instead")
    parser.add_argument("--timeout", metavar="SECONDS", default=TIMEOUT, help=f"for one solve (default: {TIMEOUT})")
    _add_verbose(parser, "each zone's stress, and the notes on method")
    _add_json(parser)


def _add_fit(fit: argparse.ArgumentParser) -> None:
    fit.add_argument(
        "file", metavar="FILE", help="a CSV or text table with a row for each test: stress, cycles, outcome"
    )
    fit.add_argument("--method", choices=METHODS, default=METHODS[0], help="the default uses the run-outs too")
    fit.add_argument("--base", metavar="CYCLES", help="the test base: a test that reaches it is a run-out")
    fit.add_argument("--plot", metavar="FILE", help="draw the tests and the curve into a .png file")
    _add_json(fit)

    table = fit.add_argument_group("where the table does not show it")
    for name in "stress", "cycles", "outcome":
        table.add_argument(f"--{name}-column", metavar="COLUMN", help="its name, or its number from 1")
    table.add_argument("--cycles-scale", metavar="FACTOR", help="cycles in one unit of the column, such as 1000")
    table.add_argument("--decimal", choices=("point", "comma"), help="which of the two marks decimals")

    material = fit.add_argument_group("to make a material")
    material.add_argument("--specimen", metavar="D,T,R", help="the smooth specimen's diameter, notch depth and radius")
    material.add_argument("--notched", metavar="FILE", help="a second series, of notched specimens")
    material.add_argument("--notched-specimen", metavar="D,T,R", help="likewise")
    material.add_argument("--route", choices=ROUTES, default=ROUTES[0], help="to the sensitivity (default: scatter)")
    material.add_argument("--out", metavar="FILE", help="write a material file, for a case's material.file")
    material.add_argument("--set", metavar="KEY=VALUE", action="append", default=[], help="add a property to it")


def _add_case(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help="a TOML file, a result.json, or the name of an example")
    _add_settings(parser, "override a key, such as load.pressure=20 or 'load.pressure=200 bar'")


def _add_settings(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument(
        "--set", metavar="TABLE.KEY=VALUE", action="append", default=[], help=f"{purpose}; may be repeated"
    )


def _add_verbose(parser: argparse.ArgumentParser, more: str) -> None:
    parser.add_argument("-v", "--verbose", action="store_true", help=f"also show {more}")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON document and nothing else")
