"""Taking a dropped file into the folder, within limits and never over another."""

import secrets
from collections.abc import AsyncIterator
from pathlib import PurePath

from ..inputs import limits
from ..inputs.schema.terrain import RASTER_SUFFIXES, VECTOR_SUFFIXES
from .folder import Folder, plain_name
from .refusals import Refusal

DEM_BYTES = 500_000_000
COMPANIONS = (".prj", ".tfw", ".dbf", ".shx", ".cpg")  # of a raster or a shapefile
_TABLES = (".csv", ".tsv", ".txt", ".xyz", ".dat", ".xlsx", ".xls", ".ods", ".ags", ".dxf")
# No program or page is among them, so that nothing dropped can be run.
LIMITS = {
    ".toml": limits.STUDY_BYTES,
    **dict.fromkeys(_TABLES, limits.FILE_BYTES),
    **dict.fromkeys((*VECTOR_SUFFIXES, *COMPANIONS), limits.FEATURE_BYTES),
    **dict.fromkeys(RASTER_SUFFIXES, DEM_BYTES),
}


async def receive(folder: Folder, name: str, declared: int, chunks: AsyncIterator[bytes]) -> str:
    """The name that it was kept under. The size is counted too, whatever was `declared`."""
    suffix = PurePath(plain_name(name)).suffix.lower()
    if suffix not in LIMITS:
        raise Refusal("bad_type", name=name)
    too_large = Refusal("too_large", name=name, megabytes=LIMITS[suffix] // 1_000_000)
    if declared > LIMITS[suffix]:
        raise too_large
    draft = folder.own(f"{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            async for chunk in chunks:
                if file.tell() + len(chunk) > LIMITS[suffix]:
                    raise too_large
                file.write(chunk)
        return folder.keep(name, draft)
    finally:
        draft.unlink(missing_ok=True)
