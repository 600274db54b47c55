"""Solves that are kept on disk, so that the same part under another load or strength is not solved again.

An entry is a file that is written at once or not at all, and carries a checksum, so parallel runs need no lock.
It holds only data, and whatever goes wrong with one only costs a solve.
"""

import hashlib
import os
import re
import sys
import time
import zlib
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from borelife.basics.errors import InputError
from borelife.basics.files import replacing
from borelife.basics.source import source_digest

MOST_BYTES = 1_000_000_000
_SETTING = "BORELIFE_CACHE"
_LIBRARIES = "gmsh", "h5py", "meshio", "numpy", "pyvista", "scipy", "skfem"
_ENDING = ".borelife-cache"
_OURS = re.compile(r"([0-9a-f]{64}|\.borelife-[0-9a-f]{8})" + re.escape(_ENDING))  # an entry, or a killed run's scratch


@dataclass(frozen=True)
class Cache:
    folder: Path | None  # None keeps nothing

    def load(self, key: str) -> Any:
        """None if it is not there."""
        if self.folder is not None:
            from borelife.basics.codec import decoded

            path = self._path(self.folder, key)
            with suppress(OSError, ValueError), path.open("rb") as file:
                # Another user's figures are not trusted, where the system tells whose they are.
                is_own = not hasattr(os, "getuid") or os.fstat(file.fileno()).st_uid == os.getuid()
                checksum, data = file.read(4), file.read()
                if is_own and data and checksum == _checksum(data):
                    with suppress(OSError):
                        os.utime(path, ns=(time.time_ns(),) * 2)
                    return decoded(data)
        return None

    def store(self, key: str, value: object) -> None:
        if self.folder is None:
            return
        from borelife.basics.codec import encoded

        with suppress(OSError, TypeError):
            if len(data := encoded(value)) > MOST_BYTES / 2:
                return
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with replacing(self._path(self.folder, key)) as scratch, scratch.open("wb") as file:
                scratch.chmod(0o600)
                file.writelines([_checksum(data), data])
            _trim(self.folder)

    @staticmethod
    def _path(folder: Path, key: str) -> Path:
        return folder / (hashlib.sha256(_program() + key.encode()).hexdigest() + _ENDING)


def users_cache() -> Cache:
    setting = os.environ.get(_SETTING, "").strip()
    if setting.lower() in ("off", "0", "no", "false"):
        return Cache(None)
    if setting.lower() in ("", "on", "1", "yes", "true"):
        with suppress(RuntimeError):  # a user without a home
            return Cache(usual_place() / "borelife")
        return Cache(None)
    if not (folder := Path(os.path.expanduser(setting))).is_absolute():  # noqa: PTH111, since pathlib's may raise
        raise InputError(f"{_SETTING}: {setting!r} is not understood. Set it to `off`, or to a folder's full path.")
    return Cache(folder)


def usual_place() -> Path:
    variable, below_home = {
        "win32": ("LOCALAPPDATA", "AppData/Local"),
        "darwin": ("XDG_CACHE_HOME", "Library/Caches"),
    }.get(sys.platform, ("XDG_CACHE_HOME", ".cache"))
    return given if (given := Path(os.environ.get(variable, ""))).is_absolute() else Path.home() / below_home


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _trim(folder: Path) -> None:
    """Down to the limit, by removing what was used longest ago."""
    entries = []
    for entry in os.scandir(folder):
        with suppress(OSError):  # another run may be trimming too
            if _OURS.fullmatch(entry.name):
                entries.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
    total = 0
    for _, size, path in sorted(entries, reverse=True):
        if (total := total + size) > MOST_BYTES:
            with suppress(OSError):
                Path(path).unlink()


@cache
def _program() -> bytes:
    """A digest of our own source, and of which installation of each library it runs on."""
    digest = hashlib.sha256((source_digest() + sys.version).encode())
    for name in _LIBRARIES:
        if (spec := find_spec(name)) is None or spec.origin is None:
            continue
        origin = Path(spec.origin)
        digest.update(repr((spec.origin, origin.stat().st_size, origin.stat().st_mtime_ns)).encode())
    return digest.digest()
