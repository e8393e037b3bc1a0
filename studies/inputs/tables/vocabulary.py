"""The words of headers, in English and Indonesian, by the concept that they name."""

SYMBOLS = {"phi": "φϕøØ∅Φɸ", "gamma": "γϒɣΥ", "alpha": "α", "beta": "β", "sigma": "σ", "tau": "τ", "rho": "ρ"}
_SYNONYMS = {
    # Names
    "name": "nama id label kode code titik point lokasi location site",
    "no": "nomor number nr",
    "sample": "sampel contoh benda specimen test",
    "type": "jenis tipe group kelompok material",
    "layer": "lapisan lapis stratum",
    "description": "deskripsi uraian keterangan desc lithology litologi",
    "hole": "borehole bh bor sondir sounding",
    "section": "penampang profil profile potongan lintasan transect line xs",
    "station": "sta stasiun chainage stationing",
    "total": "jumlah sum jml",
    # Geometry
    "height": "tinggi ketinggian h hgt ht",
    "angle": "sudut kemiringan kelerengan inclination beta gradient",
    "distance": "jarak offset dist",
    "elevation": "elevasi elev ele level hae rl altitude alt",
    "east": "easting timur",
    "north": "northing utara",
    "latitude": "lat lintang",
    "longitude": "lon long lng bujur",
    "coordinates": "koordinat coordinate gps",
    "width": "lebar",
    "thickness": "tebal ketebalan",
    "depth": "kedalaman",
    # Soil, water and loads
    "c": "cohesion kohesi",
    "phi": "friction geser gesek gesekan shear shearing",
    "gamma": "weight berat bobot density kepadatan densitas rho",
    "dry": "kering d",
    "wet": "basah bulk moist natural asli alami",
    "sat": "saturated jenuh",
    "cov": "cv kv variation variasi",
    "water": "air",
    "groundwater": "mat gwl gwt muka table",
    "pore": "pori",
    "load": "beban surcharge",
    "kh": "",
    "seismic": "gempa seismik earthquake",
    # Tests
    "stress": "tegangan sigma",
    "normal": "n",
    "residual": "sisa res",
    "cell": "sel confining keliling kekang",
    "deviator": "deviatoric deviatorik",
    "strain": "regangan displacement deformation deformasi pergeseran perpindahan",
    "resistance": "perlawanan tahanan",
    "cone": "konus conus tip ujung",
    "sleeve": "lekat pelekat selimut",
    # Rain
    "date": "tanggal tgl datetime yyyymmdd",
    "year": "tahun thn yr yyyy",
    "month": "bulan bln mo",
    "day": "hari dy dd",
    "rain": "rr hujan rainfall ch precipitation precip prcp prec pr presipitasi prectotcorr prectot chirps",
    # Houses
    "house": "rumah",
    "position": "posisi letak side",
    "occupants": "penghuni people jiwa orang",
    "households": "kk keluarga families",
    "time": "waktu occupied dihuni huni occupancy",
    "vulnerability": "kerentanan",
    "slide": "slides landslide landslides longsor longsoran",
}
CONCEPTS = {word: concept for concept, words in _SYNONYMS.items() for word in (concept, *words.split())}
# Words that add nothing beside others. On its own, "slope" or "soil" does name a column.
WEAK = {"slope": "slope", "lereng": "slope", "soil": "soil", "tanah": "soil"}
_FILLERS = (
    "of the in to at from for dalam ke dari saat internal unit isi volume satuan effective efektif nilai value "
    "coefficient koefisien curah uji peak puncak maks max maksimum failure runtuh parameter pressure tekanan slice "
    "irisan daily harian nearest terdekat merata eksisting existing"
)
FILLERS = frozenset(_FILLERS.split())
