"""The rows of the firmware's two tables."""

from typing import Literal, NamedTuple


class Setting(NamedTuple):
    """A setting, which is a whole number. `biotrack settings list` says what each means."""

    number: int
    minimum: int
    maximum: int
    default: int


class Field(NamedTuple):
    """A field of the telemetry record. `biotrack telemetry` says what each means."""

    offset: int
    type: Literal["u8", "i16", "i32"]
    divisor: int
