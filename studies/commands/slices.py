"""`lereng slices`"""

from argparse import Namespace
from pathlib import Path

from ...models.methods.slice_table import SliceTable
from ...models.methods.solve import METHODS
from ..analysis.cautions import table_cautions
from ..inputs.readers.slices import read_slices
from ..language import Language
from ..language.errors import refuse
from ..results.cautions import Caution
from .options import choices_from
from .terminal import announce_compile, show_json, show_table, tell


def main(arguments: Namespace, say: Language) -> int:
    columns, remarks = read_slices(Path(arguments.source), choices_from(arguments))
    announce_compile(say)
    table = SliceTable.from_columns(columns)
    fs = {method: table.fs(method) for method in METHODS}
    if all(own is None for own in fs.values()):
        raise refuse(arguments.source, "No method has a solution for these slices. Check the signs of alpha.")
    cautions = [*map(Caution.of_sentence, remarks), *table_cautions(table, "bishop")]
    for caution in cautions:  # Before the answer, which a wrong sign can make far too high.
        tell(say.caution(caution))
    if arguments.json:
        show_json({"fs": fs, "warnings": [own.english for own in cautions]})
    else:
        show_table(
            [say("Method"), say("FS")],
            [[say.method(method), say.number(own, ".3f")] for method, own in fs.items()],
            [1],
        )
    return 0
