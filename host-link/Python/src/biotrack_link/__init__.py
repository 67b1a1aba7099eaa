"""Drive the BioTrack robot's firmware from your own simulator: frames and encoder counts in, motor duties out."""

from ._errors import LinkError, RefusedError, Status
from ._frames import HEIGHT, WIDTH
from ._record import Record
from ._robot import TICK_MS, Lockstep, Robot
from ._schema import Field, Setting
from ._tables import FIELDS, SETTINGS
from ._virtual import virtual_robot

__all__ = [
    "FIELDS",
    "HEIGHT",
    "SETTINGS",
    "TICK_MS",
    "WIDTH",
    "Field",
    "LinkError",
    "Lockstep",
    "Record",
    "RefusedError",
    "Robot",
    "Setting",
    "Status",
    "virtual_robot",
]
