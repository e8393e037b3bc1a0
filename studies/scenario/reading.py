"""From the values of one table of a study to a scenario's quantities."""

from dataclasses import dataclass

from ..inputs.schema.shaking import Shaken
from ..inputs.schema.values import Value
from .variables import Key, Quantity, RandomInput

# A year's water, shaking and load are drawn anew. All else lasts.
_YEARLY = {"kh", "pga", "kv", "ru", "water_height", "shift", "load_factor", "surcharge", "q", "p"}


@dataclass(frozen=True)
class Source:
    """The table `owner` among the study's soils, conditions, slopes or walls. `prefix` starts its names in results."""

    table: str
    owner: str
    prefix: str = ""

    def key(self, key: str) -> Key:
        return Key(self.table, self.owner, key)

    def read(self, key: str, value: Value, name: str = "", moves_with: str = "") -> Quantity:
        if not value.distribution:
            return value.mean
        return RandomInput(
            key=self.key(key),
            variable=self.key(moves_with or key),
            name=self.prefix + (name or moves_with or key),
            distribution=value.distribution,
            range=value.range,
            assumed=value.assumed,
            lasts=key.rpartition(".")[2] not in _YEARLY,
        )

    def optional(self, key: str, value: Value | None, name: str = "") -> Quantity | None:
        return None if value is None else self.read(key, value, name)

    def kh(self, table: Shaken) -> Quantity | None:
        return self.optional("pga", table.kh_of_pga, "kh") if table.pga else self.optional("kh", table.kh)


def first_given(*quantities: Quantity | None, default: float) -> Quantity:
    """A condition's value comes before the slope's or the soil's own."""
    return next((own for own in quantities if own is not None), default)
