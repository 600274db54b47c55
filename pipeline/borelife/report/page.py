"""One result's report."""

from functools import partial
from importlib import import_module
from operator import call

from borelife.basics.threads import side_by_side
from borelife.case.method import RECIPES
from borelife.report.closing import fingerprint
from borelife.report.layout import Section, page, picture_files, section_or_note
from borelife.report.sections import PICTURES, SECTIONS
from borelife.result.findings import Findings
from borelife.result.folder import REPORT
from borelife.result.wording import case_lines


def report_files(findings: Findings) -> dict[str, bytes | None]:
    """The page and its pictures by file name, with None for a picture that it does not have."""

    def made(heading: str) -> tuple[dict[str, Section], dict[str, bytes]]:
        found = section_or_note(partial(SECTIONS[heading], findings)) or {}
        own = found if isinstance(found, dict) else {heading: found}
        return own, picture_files(own.values())

    if findings.field is not None:
        import_module("borelife.result.field_arrays")  # here, as two threads that enter SciPy can find it half made
    # The part is cut open, which takes longest, while its colours are worked out.
    _, *shares = side_by_side(call, [lambda: findings.stored_field, *(partial(made, each) for each in SECTIONS)])
    sections = {heading: section for own, _ in shares for heading, section in own.items()}
    pictures = {name: png for _, files in shares for name, png in files.items()}
    title = findings.result.case.title or "Endurance limit and lifetime"
    html = page(title, case_lines(findings.result), sections, f"Result {fingerprint(findings.result)}")
    names = [*PICTURES, *(name for recipe in RECIPES.values() for name in recipe.pictures)]
    return {REPORT: html, **{f"{name}.png": pictures.get(name) for name in names}}
