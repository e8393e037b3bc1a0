"""What a column's header means, in English or Indonesian, in words or symbols."""

import functools
import re
import unicodedata
from dataclasses import dataclass

from .. import units
from ..schema.values import Range

_SYMBOLS = {
    "phi": "φϕøØ∅Φɸ",
    "gamma": "γϒɣΥ",
    "alpha": "α",
    "beta": "β",
    "sigma": "σ",
    "tau": "τ",
    "rho": "ρ",
}
_TRANSLATION = str.maketrans({symbol: f" {name} " for name, symbols in _SYMBOLS.items() for symbol in symbols})
_SYNONYMS = {
    "name": "nama id label kode code titik point lokasi location site",
    "no": "nomor number nr",
    "height": "tinggi ketinggian h",
    "angle": "sudut kemiringan kelerengan inclination beta",
    "c": "cohesion kohesi",
    "phi": "friction geser gesek gesekan shear shearing",
    "gamma": "weight berat bobot density kepadatan densitas rho",
    "dry": "kering d",
    "wet": "basah bulk moist natural asli alami",
    "sat": "saturated jenuh",
    "cov": "cv kv variation variasi",
    "stress": "tegangan sigma",
    "normal": "n",
    "sample": "sampel contoh benda specimen test",
    "type": "jenis tipe layer lapisan group kelompok material",
    "distance": "jarak chainage station sta offset",
    "elevation": "elevasi elev level hae rl altitude",
    "east": "easting timur",
    "north": "northing utara",
    "date": "tanggal tgl",
    "rain": "rr hujan rainfall ch precipitation",
    "latitude": "lat lintang",
    "longitude": "lon long lng bujur",
    "width": "lebar",
    "position": "posisi letak side",
    "occupants": "penghuni people jiwa orang",
    "time": "waktu occupied dihuni huni occupancy",
    "vulnerability": "kerentanan",
    "house": "rumah",
    "pore": "pori",
}
_CONCEPTS = {word: concept for concept, words in _SYNONYMS.items() for word in words.split()}
# Words that add nothing beside others. On its own, "slope" or "soil" does name a column.
_WEAK = {"slope": "slope", "lereng": "slope", "soil": "soil", "tanah": "soil"}
_FILLERS = frozenset(
    [
        "of",
        "the",
        "in",
        "dalam",
        "internal",
        "unit",
        "isi",
        "volume",
        "satuan",
        "effective",
        "efektif",
        "nilai",
        "value",
        "coefficient",
        "koefisien",
        "curah",
        "jumlah",
        "uji",
        "peak",
        "puncak",
        "maks",
        "max",
        "maksimum",
        "parameter",
        "water",
        "air",
        "pressure",
        "tekanan",
        "slice",
        "irisan",
        "daily",
        "harian",
    ]
)


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. Each of the `meanings` is a set of concepts, joined by spaces."""

    key: str
    meanings: tuple[str, ...]
    range: Range | None = None  # None for text
    required: bool = False

    def matches(self, concepts: frozenset[str]) -> bool:
        return any(concepts == frozenset(meaning.split()) for meaning in self.meanings)


@functools.lru_cache(maxsize=4096)
def understand(header: str) -> tuple[frozenset[str], str]:
    """The concepts that a header names, and its unit as typed. Brackets that hold neither count as its unit."""
    unit, words = "", []
    for count, part in enumerate(re.split(r"[(\[]([^)\]]*)[)\]]", header[:200].replace("（", "(").replace("）", ")"))):
        if count % 2:
            inner = _words(part)
            known = inner and all(word in _CONCEPTS or word in _SYNONYMS or word in _FILLERS for word in inner)
            if units.is_unit(part) or not known:
                unit = part if units.is_unit(part) or not unit else unit
            else:
                words += inner
            continue
        last = re.search(r"[\s_,]([^\s_,]+)\s*$|(°|%)\s*$", part.strip())
        if last and units.is_unit(last[1] or last[2]):
            unit, part = last[1] or last[2], part.strip()[: last.start()]
        words += _words(part)
    concepts = {_CONCEPTS.get(word, word) for word in words if word not in _FILLERS and word not in _WEAK}
    return frozenset(concepts or {_WEAK[word] for word in words if word in _WEAK}), unit


def _words(text: str) -> list[str]:
    spelled = unicodedata.normalize("NFKC", text.translate(_TRANSLATION).lower().translate(_TRANSLATION))
    return re.findall(r"[^\W_]+", re.sub(r"^gamma(?=[a-z])", "gamma ", spelled))
