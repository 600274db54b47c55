"""The material: one of the library's, the user's own, or the first with some properties changed."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from importlib import resources
from typing import Annotated, Any, Self

from borelife.case.keys import Choice, ListOf, Number, text
from borelife.case.table import Table, keys_of, refuse
from borelife.case.units import STRESS

_Strength = Annotated[float | None, Number(STRESS, least=1, most=10_000)]


@cache
def library() -> dict[str, dict[str, Any]]:
    """By name: a `description`, and each property as its `value` and its `source`, which may be "assumed"."""
    files = sorted(resources.files(__package__).joinpath("materials").iterdir(), key=lambda file: file.name.lower())
    return {file.name.removesuffix(".toml"): tomllib.loads(file.read_text("utf-8")) for file in files}


def _property_name(raw: Any) -> str:
    return Choice(tuple(key for key in keys_of(Material) if key not in ("name", "assumed")))(raw)


@dataclass(frozen=True, kw_only=True)
class Material(Table):
    """Stresses in MPa. `fatigue_limit` is σ₋₁, the amplitude that smooth specimens endure in reversed bending."""

    _name = "material."

    name: Annotated[str | None, text] = None
    youngs_modulus: Annotated[float | None, Number(STRESS, least=500, most=2e6)] = None
    poisson: Annotated[float | None, Number(least=0, most=0.45)] = None
    ultimate_strength: _Strength = None
    yield_strength: _Strength = None
    fatigue_limit: _Strength = None
    slope: Annotated[float | None, Number(least=1, most=50)] = None
    knee_cycles: Annotated[float | None, Number(least=2e5, most=1e12)] = None
    sensitivity: Annotated[float | None, Number(least=0.01, most=1)] = None
    weibull_exponent: Annotated[float | None, Number(above=0, most=100)] = None
    scatter: Annotated[float | None, Number(least=0, most=0.3)] = None
    assumed: Annotated[tuple[str, ...], ListOf(_property_name)] = ()

    def _check(self) -> None:
        properties = self._properties()
        ultimate = properties.get("ultimate_strength")
        for key in "yield_strength", "fatigue_limit":
            if ultimate is not None and properties.get(key, 0) > ultimate:
                refuse(
                    f"material.{key}",
                    f"{properties[key]:g} MPa is above ultimate_strength, {ultimate:g}. Correct either.",
                )

    def _entry(self) -> dict[str, Any]:
        """The library's properties under this name."""
        if self.name is None:
            return {}
        try:
            entry = library()[Choice(tuple(library()))(self.name)]
        except ValueError as error:
            refuse("material.name", f"{error} For a material of your own, leave out the name and give its properties.")
        return {key: value for key, value in entry.items() if key != "description"}

    def _properties(self) -> dict[str, Any]:
        own = {key: value for key in keys_of(Material) if (value := getattr(self, key)) is not None}
        return {key: figure["value"] for key, figure in self._entry().items()} | own

    def _filled(self) -> Self:
        """With the library's properties written out."""
        guesses = [
            key for key, figure in self._entry().items() if figure["source"] == "assumed" and getattr(self, key) is None
        ]
        name = self.name and Choice(tuple(library()))(self.name)
        filled: dict[str, Any] = {"name": name, "assumed": tuple(dict.fromkeys([*self.assumed, *guesses]))}
        return replace(self, **self._properties() | filled)

    def _need(self, key: str, purpose: str) -> float:
        value = self._properties().get(key)
        if value is None:
            refuse(
                f"material.{key}", f"is not known for {self.name or 'this material'}, and {purpose} needs it. Add it."
            )
        return float(value)
