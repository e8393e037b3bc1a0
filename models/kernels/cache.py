"""Machine code on disk that is checked before it is run, and that is done without if it cannot be kept.

Numba's own cache raises on a damaged file at every later start, and on a full disk. It offers no hook for either,
so its class for the files is extended here.
"""

import contextlib
import hashlib
import pickle
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile

_DIGEST_BYTES = 32


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    def _dump(self, content: object) -> bytes:
        """Unpickling stops short of the digest at the end."""
        dumped: bytes = super()._dump(content)
        return dumped + hashlib.sha256(dumped).digest()

    def _load_index(self) -> Any:
        try:
            with open(self._index_path, "rb") as file:
                if pickle.load(file) != self._version or not _is_whole(file.read()):
                    return {}
            return super()._load_index()
        except Exception:  # Unpickling what is damaged can raise nearly anything.
            return {}

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        return pickle.loads(content) if _is_whole(content) else None

    def save(self, key: object, data: object) -> None:
        with contextlib.suppress(OSError):
            super().save(key, data)


def _is_whole(content: bytes) -> bool:
    return hashlib.sha256(content[:-_DIGEST_BYTES]).digest() == content[-_DIGEST_BYTES:]


def check_cache_of(kernel: Any) -> None:
    """Should a later Numba keep its files another way, they are left as they are."""
    files: Any = getattr(getattr(kernel, "_cache", None), "_cache_file", None)
    if type(files) is IndexDataCacheFile:
        files.__class__ = _CheckedFiles
