"""The page: its sections one after another, in one file that fetches nothing."""

from importlib import metadata, resources

from borelife.files import SIGNATURE
from borelife.report.markup import Html, joined, tag
from borelife.report.sections import PICTURES, SECTIONS, Section
from borelife.result.findings import Findings
from borelife.result.folder import REPORT
from borelife.result.wording import subject_lines

_HEAD = Html(
    '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    '<link rel="icon" href="data:,">\n'
)


def report_files(findings: Findings) -> dict[str, bytes | None]:
    """The page and its pictures by file name, with None for a picture that it does not have."""
    sections = {heading: section for heading in SECTIONS if (section := _section(heading, findings))}
    title = findings.result.case.title or "Endurance limit and lifetime"
    style = Html((resources.files(__package__) / "style.css").read_text("utf-8"))
    body = [
        tag("header", tag("h1", title), *(tag("p", line) for line in subject_lines(findings.result))),
        *(tag("section", tag("h2", heading), section.body) for heading, section in sections.items()),
        tag("footer", f"Computed by borelife {metadata.version('borelife')}. A calculation does not replace a test."),
    ]
    page = tag("html", tag("head", _HEAD, tag("title", title), tag("style", style)), tag("body", *body), lang="en")
    pictures = {name: png for section in sections.values() for name, png in section.pictures.items()}
    text = joined([Html(f"<!doctype html>\n<!-- {SIGNATURE} -->\n"), page])
    return {REPORT: text.encode(errors="replace"), **{f"{name}.png": pictures.get(name) for name in PICTURES}}


def _section(heading: str, findings: Findings) -> Section | None:
    try:
        return SECTIONS[heading](findings)
    except Exception as error:  # a picture that fails must not cost the numbers
        note = (
            f"This section could not be drawn here, which does not affect the numbers. {type(error).__name__}: {error}"
        )
        return Section(tag("p", note, class_="warnings"))
