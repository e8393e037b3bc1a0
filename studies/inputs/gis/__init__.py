"""Users' map files: heights, zones, houses and slides."""

import os
from importlib.util import find_spec
from pathlib import Path


def _prefer_own_tables() -> None:
    """PostGIS and QGIS point these at their own tables of coordinate systems, which rasterio's wheel cannot read."""
    spec = find_spec("rasterio")
    if spec and spec.origin and Path(spec.origin).with_name("proj_data").is_dir():
        for name in ("PROJ_LIB", "PROJ_DATA", "GDAL_DATA"):
            os.environ.pop(name, None)


_prefer_own_tables()
