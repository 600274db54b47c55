"""A table of the case file as a frozen class. Each field is a key, annotated with the kind of value it takes."""

from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from typing import Any, ClassVar, NoReturn

from borelife.case.keys import Number
from borelife.errors import InputError, suggestion


class _KeyedError(InputError):
    """Its message names the key already."""


@dataclass(frozen=True, kw_only=True)
class Table:
    _name: ClassVar[str]  # as in the file, with its dot
    _either: ClassVar[tuple[tuple[str, str], ...]] = ()  # pairs of keys that state one thing in two ways

    def __post_init__(self) -> None:
        for field in fields(self):
            raw = getattr(self, field.name)
            if raw is None and field.default is None:
                continue
            try:
                object.__setattr__(self, field.name, field.type.__metadata__[0](raw))  # type: ignore[union-attr]
            except _KeyedError:
                raise
            except InputError as error:
                refuse(self._name + field.name, str(error))
        for one, other in self._either:
            if getattr(self, one) is not None and getattr(self, other) is not None:
                refuse(
                    self._name + one, f"is given beside {self._name}{other}, and one follows from the other. Keep one."
                )
        self._check()

    def _check(self) -> None:
        """Refuse keys that do not fit together."""


def refuse(key: str, complaint: str) -> NoReturn:
    raise _KeyedError(f"{key}: {complaint}") from None


def keys_of(table: type[Table]) -> list[str]:
    return [field.name for field in fields(table)]


def unit_of(table: Table, key: str) -> str:
    """Of a bare number under this key; empty where there is none."""
    kinds = [field.type.__metadata__[0] for field in fields(table) if field.name == key]  # type: ignore[union-attr]
    kind = getattr(kinds[0], "item", kinds[0]) if kinds else None
    return kind.quantity.unit if isinstance(kind, Number) else ""


def as_dict(table: Table) -> dict[str, Any]:
    """As TOML or JSON would hold it."""

    def plain(value: Any) -> Any:
        if isinstance(value, tuple):
            return [plain(item) for item in value]
        return as_dict(value) if isinstance(value, Table) else value

    kind = {"kind": table.kind} if hasattr(table, "kind") else {}
    values = {key: getattr(table, key) for key in keys_of(type(table))}
    return kind | {key: plain(value) for key, value in values.items() if value not in (None, ())}


@dataclass(frozen=True)
class TableOf:
    """The kind of value of a key that is itself a table."""

    table: type[Table]

    def __call__(self, raw: Any) -> Any:
        if isinstance(raw, self.table):
            return raw
        known, name = keys_of(self.table), self.table._name
        if not isinstance(raw, Mapping):
            raise InputError(f"must be a table, such as [{name[:-1]}] followed by its keys.")
        for key in raw:
            if key not in known:
                refuse(f"{name}{key}", f"is not a known key. {suggestion(str(key), known)}")
        for field in fields(self.table):
            if field.default is MISSING and field.default_factory is MISSING and field.name not in raw:
                refuse(name + field.name, "is missing. Add it; `borelife example` has whole cases to start from.")
        return self.table(**raw)
