"""A result's folder: result.json, and field.vtu where a part was solved."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from borelife.errors import InputError
from borelife.files import check_folder, is_signed, replacing
from borelife.result.record import Result

if TYPE_CHECKING:
    from borelife.elasticity.field import Field

RESULT, FIELD = "result.json", "field.vtu"


def check_result_folder(folder: Path) -> None:
    """An earlier result may be replaced, but nothing else."""
    check_folder(folder)
    for path, ours in (folder / RESULT, _is_result), (folder / FIELD, is_signed):
        if path.exists() and not ours(path):
            raise InputError(
                f"{path}: is in the way, and borelife did not write it. Move it, or choose another folder."
            )


def store(folder: Path, result: Result, field: "Field | None") -> None:
    """Both files are written in full before either replaces an earlier one, and result.json comes last."""
    check_result_folder(folder)
    with ExitStack() as files:
        files.enter_context(replacing(folder / RESULT)).write_text(result.to_json(), encoding="utf-8")
        if field is None:
            (folder / FIELD).unlink(missing_ok=True)  # it would pass for this result's
        else:
            from borelife.result.field_file import write_field

            write_field(files.enter_context(replacing(folder / FIELD)), field, result)


def _is_result(path: Path) -> bool:
    try:
        document = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return False
    return isinstance(document, dict) and {"format", "case", "zones"} <= document.keys()
