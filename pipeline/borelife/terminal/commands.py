"""What each command does with its arguments."""

import json
import sys
import time
from argparse import Namespace
from pathlib import Path
from typing import Any

import borelife
from borelife import api
from borelife.basics.errors import InputError, suggestion
from borelife.basics.progress import Progress
from borelife.case import reading
from borelife.case.material import library, library_name
from borelife.case.overrides import parse_setting
from borelife.case.schema import case_schema
from borelife.fitting import api as fitting
from borelife.histories import api as histories
from borelife.result.folder import REPORT
from borelife.result.study import Study
from borelife.terminal import comparison, listings
from borelife.terminal.contents_text import contents_text
from borelife.terminal.summary import study_summary, summary
from borelife.terminal.text import printable, table


def run(options: Namespace) -> int:
    settings = map(parse_setting, options.set)
    result = api.run(options.case, settings, out=options.out, progress=_progress(), levers=options.levers)
    if options.json:
        sys.stdout.write(result.to_json())
        return 0
    print(summary(result, options.verbose))
    if options.out is not None:
        print(f"Report: {printable(str(Path(options.out, REPORT)))}")
    return 0


def compare(options: Namespace) -> int:
    sources, page = (options.one, options.other), options.out and comparison.page_path(options.out)
    results = comparison.pair_of(sources, list(map(parse_setting, options.set)), _progress())
    if page:
        comparison.write_page(page, results)
    if options.json:
        _print_json({key: result.to_dict() for key, result in zip("ab", results.values(), strict=True)})
    else:
        print(comparison.comparison_text(results, sources) + (f"\n\nReport: {printable(str(page))}" if page else ""))
    return 0


def schema(options: Namespace) -> int:
    _print_json(case_schema())
    return 0


def sweep(options: Namespace) -> int:
    own = {"designs": options.designs, "decimal": options.decimal, "overrides": map(parse_setting, options.set)}
    return _show(borelife.sweep(**_study_options(options), **own), options)


def optimize(options: Namespace) -> int:
    required = [
        (f"load.required_{what}", value)
        for what in ("hours", "cycles", "blocks", "safety")
        if (value := getattr(options, what))
    ]
    own = {"min_wall": options.min_wall, "limits": options.limit, "smallest": options.smallest}
    settings = [*map(parse_setting, options.set), *required]
    return _show(borelife.optimize(**_study_options(options), **own, overrides=settings), options)


def _study_options(options: Namespace) -> dict[str, Any]:
    for flag in options.vary:
        if not all(flag.partition("=")):
            raise InputError(f"--vary {flag}: write it as table.key=values, such as part.cylinders=5,7,9.")
    vary = [(key.strip(), values) for key, _, values in (flag.partition("=") for flag in options.vary)]
    passed = {name: getattr(options, name) for name in ("case", "out", "workers", "scheduler", "timeout")}
    return passed | {"vary": vary, "progress": True}


def _show(study: Study, options: Namespace) -> int:
    status = 0 if any(row["status"] == "ok" for row in study) else 1
    if options.json:
        sys.stdout.write(study.to_json())
        return status
    print(study_summary(study, options.verbose))
    if options.out is not None:
        from borelife.studies.folder import TABLE

        table_path, report = (printable(str(Path(options.out, name))) for name in (TABLE, REPORT))
        print(f"\nTable:  {table_path}\nReport: {report}")
    return status


def count(options: Namespace) -> int:
    bins = histories.Options(bins=options.bins).bins
    found = histories.count(
        options.file, options.column, repeat=options.repeat, gate=options.gate, decimal=options.decimal
    )
    print(json.dumps(found.to_dict(bins), allow_nan=False) if options.json else listings.count_summary(found, bins))
    return 0


def inspect(options: Namespace) -> int:
    found = api.inspect(options.file, plot=options.plot)
    if options.json:
        _print_json(found)
    else:
        drawn = (
            f"Wrote {printable(options.plot)}"
            if options.plot
            else "--plot faces.png draws the faces with their numbers."
        )
        print(f"{contents_text(found)}\n\n{drawn}")
    return 0


def view(options: Namespace) -> int:
    api.read_result(options.folder).plot(options.colour)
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


def materials(options: Namespace) -> int:
    name = library_name(options.name)
    if options.name is not None and name is None:
        raise InputError(f"{options.name}: is not in the library. {suggestion(options.name, library())}")
    if options.json:
        _print_json({each: listings.material_figures(each) for each in ([name] if name else library())})
    else:
        print(listings.material_sheet(name) if name else listings.material_list())
    return 0


def fit(options: Namespace) -> int:
    passed = "method base stress_column cycles_column outcome_column cycles_scale decimal notched route out plot"
    result = fitting.fit(
        options.file,
        **{name: getattr(options, name) for name in passed.split()},
        specimen=options.specimen and options.specimen.split(","),
        notched_specimen=options.notched_specimen and options.notched_specimen.split(","),
        material={key.removeprefix("material."): value for key, value in map(parse_setting, options.set)},
    )
    if options.json:
        _print_json(result.to_dict())
    else:
        print(listings.fit_summary(result) + (f"\n\nWrote {printable(options.out)}" if options.out else ""))
    return 0


def validate(options: Namespace) -> int:
    from borelife.terminal.validation_text import as_markdown, as_text
    from borelife.validation.survey import survey

    found = survey(options.data and Path(options.data), not options.no_solve, _progress())
    if options.json:
        _print_json(found.to_dict())
    else:
        print(as_markdown(found) if options.markdown else as_text(found))
    return 1 if found.counts["drifted"] else 0


def _progress() -> Progress:
    start = time.monotonic()
    return lambda stage: print(f"{time.monotonic() - start:5.1f} s  {stage}", file=sys.stderr, flush=True)


def _print_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))
