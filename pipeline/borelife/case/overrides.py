"""Changing keys of a case, as `--set` does."""

import tomllib
from collections.abc import Mapping
from typing import Any

from borelife.case.case import PARTS, Case
from borelife.case.load import Load
from borelife.case.settings import Fatigue
from borelife.case.table import Table, TableOf
from borelife.errors import InputError

_TABLES: list[type[Table]] = [*PARTS.values(), Load, Fatigue]
_PAIRS = [(table._name[:-1], *pair) for table in _TABLES for pair in table._either] + [("material", "name", "file")]


def parse_setting(setting: str) -> tuple[str, Any]:
    """`table.key=value`, where the value is TOML or else a string."""
    key, equals, value = setting.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {setting}: write it as table.key=value, such as load.pressure=20.")
    try:
        (parsed,) = tomllib.loads(f"value = {value}").values()
    except (ValueError, RecursionError):
        parsed = value.strip()
    return key.strip(), parsed


def overridden(tables: Mapping[str, Any], key: str, value: Any) -> dict[str, Any]:
    """A copy with one dotted key set, or removed by None. It displaces its other spelling and is no longer assumed."""
    head, _, rest = key.partition(".")
    if not rest:
        changed = {name: old for name, old in {**tables, head: value}.items() if old is not None}
        if head != "assumed" and isinstance(changed.get("assumed"), list | tuple):
            changed["assumed"] = [name for name in changed["assumed"] if name != head]
        return changed
    table = tables.get(head, {})
    if not isinstance(table, Mapping):
        raise InputError(f"{key}: cannot be set, as {head} is not a table. Check the key's name.")
    displaced = {
        other for name, *pair in _PAIRS if name == head and rest in pair and value is not None for other in pair
    }
    return {**tables, head: overridden({k: v for k, v in table.items() if k not in displaced}, rest, value)}


def without_defaults(tables: Mapping[str, Any]) -> Mapping[str, Any]:
    """A result's case has written out what followed from its material's name and its method. Take that out again, so
    that it follows an override: else a new name would stand over the old material's properties."""

    def filled(candidate: Mapping[str, Any]) -> Case | None:
        try:
            return TableOf(Case)(candidate)._filled()
        except InputError:
            return None

    whole = filled(tables)
    if whole is None or whole.to_dict() != tables:  # not a result's case
        return tables
    derived = [("material", key) for key in tables["material"] if key != "name"]
    for name, key in [*derived, *(("fatigue", key) for key in ("compare", "mean_stress", "mean_exponent"))]:
        thinner = {**tables, name: {other: value for other, value in tables[name].items() if other != key}}
        if filled(thinner) == whole:
            tables = thinner
    return tables
