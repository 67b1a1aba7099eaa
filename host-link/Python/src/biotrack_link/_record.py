"""One tick's telemetry."""

import struct
from collections.abc import Iterator, Mapping

from ._tables import FIELDS, LABELS

_LAYOUTS = {"u8": struct.Struct("B"), "i16": struct.Struct("<h"), "i32": struct.Struct("<i")}


class Record(Mapping[str, float]):
    """Fields by name, each in the unit that its name ends with.

    Earlier firmware sends fewer fields, and the others are then absent. Later firmware's further fields are ignored.
    """

    def __init__(self, data: bytes) -> None:
        self._values: dict[str, float] = {}
        for name, field in FIELDS.items():
            layout = _LAYOUTS[field.type]
            if field.offset + layout.size <= len(data):
                (stored,) = layout.unpack_from(data, field.offset)
                self._values[name] = stored if field.divisor == 1 else stored / field.divisor

    def label(self, name: str) -> str:
        """The word for a coded field's value, such as "pursue" for `mode`. A code with no word gives its number."""
        code = int(self[name])
        return LABELS[name].get(code, str(code))

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"Record({self._values})"
