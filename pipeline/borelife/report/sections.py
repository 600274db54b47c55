"""The report's sections. Each looks at the findings, and is left out where they hold nothing for it."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from borelife.case.table import Table, unit_of
from borelife.fatigue.similarity import Similarity
from borelife.hotspots.spot import Section as CrackSection
from borelife.report.markup import Html, image, joined, table, tag
from borelife.report.steps import calculation
from borelife.result.findings import Findings
from borelife.result.wording import figure, verdict_rows, zone_rows

PICTURES = "part", "across", "along", "revolution", "sn-curves", "haigh", "life"  # every name that a section may use


@dataclass(frozen=True)
class Section:
    body: Html
    pictures: Mapping[str, bytes] = field(default_factory=dict)


def verdict(findings: Findings) -> Section:
    cards = []
    for label, text in verdict_rows(findings.result):
        first, *rest = re.split(r"; |, (?=\d\S* hours)", text)
        cards.append(tag("div", tag("dt", label), tag("dd", first), *(tag("dd", more, class_="more") for more in rest)))
    warnings = [tag("li", warning) for warning in findings.result.warnings]
    names, units, *rows = zone_rows(findings.result)
    header = [joined([name, Html("<br>"), tag("small", unit or " ")]) for name, unit in zip(names, units, strict=True)]
    wary = [tag("div", tag("h3", "Be wary of"), tag("ul", *warnings), class_="warnings")] if warnings else []
    return Section(joined([tag("dl", *cards, class_="cards"), table(header, rows, "figures"), *wary]))


def part(findings: Findings) -> Section | None:
    if findings.stored_field is None:
        return None
    from borelife.pictures.cutaway import cutaway, draw_cutaway
    from borelife.report.turning import turning_view

    view = cutaway(findings.stored_field, findings.result, _zone(findings))
    picture = draw_cutaway(view)
    x, y, z = view.spot
    caption = f"The part, cut across its axis through the hot spot at x = {x:.1f}, y = {y:.1f}, z = {z:.1f} mm. "
    hint = tag("span", "Drag to turn it; double-click to go back.", class_="screen")
    still = image(picture, "The part cut through its hot spot, coloured by stress")
    return Section(tag("figure", turning_view(view, still), tag("figcaption", caption, hint)), {"part": picture})


def stress(findings: Findings) -> Section | None:
    name, load, method = _zone(findings), findings.result.case.load, findings.method
    spot, charts = findings.spots[name], {}
    if not isinstance(section := spot.surroundings, CrackSection):
        return None
    from borelife.pictures import stress_charts

    if isinstance(method, Similarity):
        level = method.measuring_load(spot, section)
        at = f"at {figure(level)} {load._unit}, the load at which K_t and L_e are measured"
        charts["across"] = (
            stress_charts.across_the_wall(section, level, method.cycle, method.threshold),
            f"Across the {name}, {at}.",
        )
        charts["along"] = (
            stress_charts.along_the_wall(section, level, method.cycle, method.threshold),
            f"Along the {name}, at the same load.",
        )
    else:
        charts["across"] = stress_charts.across_the_wall(section, load._peak, None, 0), f"Across the {name}."
    if revolutions := {each: spot.revolution for each, spot in findings.spots.items() if spot.revolution}:
        caption = f"Each zone's hot spot over a revolution, at {load._peak:g} {load._unit}."
        charts["revolution"] = stress_charts.over_a_revolution(revolutions, load._peak, name), caption
    return _gallery(charts)


def fatigue(findings: Findings) -> Section | None:
    if (name := findings.result.critical_zone) is None:
        return None
    from borelife.pictures import fatigue_charts

    return _gallery(
        {
            "sn-curves": (
                fatigue_charts.sn_curves(findings, name),
                f"S-N curves of the specimen and of the zone {name}. The working point has every cycle at the full "
                "load; an arrow puts it beyond the chart.",
            ),
            "haigh": (
                fatigue_charts.haigh(findings),
                "The Haigh diagram. A zone endures while its point lies below its line.",
            ),
            "life": (
                fatigue_charts.life_against_load(findings),
                "The median life in each load mode. To the left of a line it is unlimited.",
            ),
        }
    )


def steps(findings: Findings) -> Section | None:
    if (name := findings.result.critical_zone) is None:
        return None
    rows = [
        [step.name, _typeset(step.formula), _typeset(step.numbers), step.value] for step in calculation(findings, name)
    ]
    lead = f"For the zone {name}, by the {findings.result.case.fatigue.method} method. Logarithms are decimal."
    return Section(joined([tag("p", lead), table(["Step", "Formula", "With the numbers", "Result"], rows, "steps")]))


def inputs(findings: Findings) -> Section:
    tables = findings.result.case.to_dict()
    tables.pop("title", None)
    blocks = [
        tag("div", tag("h3", f"[{name}]"), table([], _keys(getattr(findings.result.case, name), keys), "inputs"))
        for name, keys in tables.items()
    ]
    return Section(tag("div", *blocks, class_="columns"))


SECTIONS: dict[str, Callable[[Findings], Section | None]] = {
    "Verdict": verdict,
    "Where it will crack": part,
    "The stress at the hot spot": stress,
    "Endurance and life": fatigue,
    "The calculation": steps,
    "Inputs": inputs,
}


def _zone(findings: Findings) -> str:
    return findings.result.critical_zone or next(iter(findings.spots))


def _gallery(charts: Mapping[str, tuple[bytes, str]]) -> Section:
    figures = [
        tag("figure", image(png, caption), tag("figcaption", _typeset(caption))) for png, caption in charts.values()
    ]
    return Section(tag("div", *figures, class_="gallery"), {name: png for name, (png, _) in charts.items()})


def _typeset(text: str) -> Html:
    """K_t gets a subscript and σ^m a superscript. A name such as outer_wall is left alone."""
    lowered = re.sub(r"(?<![a-z]{2})_(−?[A-Za-z\d]+(?:\.\d)?)", r"<sub>\1</sub>", joined([text]))
    return Html(re.sub(r"\^(−?\w+(?:\.\d+)?)", r"<sup>\1</sup>", lowered))


def _keys(keyed: Table, keys: dict[str, Any]) -> Iterator[list[str]]:
    def written(value: Any) -> str:
        if isinstance(value, list):
            return f"[{', '.join(map(written, value[:50]))}{', …' if len(value) > 50 else ''}]"
        if isinstance(value, dict):
            return ", ".join(f"{key} {written(item)}" for key, item in value.items())
        return (
            str(value).lower()
            if isinstance(value, bool)
            else f"{value:.6g}"
            if isinstance(value, float)
            else str(value)
        )

    assumed = keys.pop("assumed", [])
    for key, value in keys.items():
        mark = [tag("mark", "assumed")] if key in assumed else []
        yield [key, joined([f"{written(value)} {unit_of(keyed, key)} ", *mark])]
