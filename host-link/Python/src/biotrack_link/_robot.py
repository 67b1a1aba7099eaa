"""A robot, real or virtual, and a run of it in lockstep."""

import difflib
import operator
import struct
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from ._errors import LinkError, RefusedError, Status
from ._frames import HEIGHT, ROW_BYTES, to_yuyv
from ._packets import Kind
from ._record import Record
from ._session import Session
from ._tables import SETTINGS
from ._transports import open_transport

TICK_MS = 100
"""The time between two ticks of a robot that runs by itself."""

_FRAME_BLOCK = 0
_STEP = struct.Struct("<IIIh?hh")


class Lockstep:
    """The firmware on your simulator's time and sensors. `Robot.lockstep` makes one."""

    def __init__(self, session: Session) -> None:
        self._session: Session | None = session
        self._time_ms = 0

    def step(
        self,
        frame: Any,
        left_count: int = 0,
        right_count: int = 0,
        *,
        time_ms: int | None = None,
        frame_age_ms: int = TICK_MS,
        battery_mv: int = 7400,
    ) -> Record:
        """Runs one tick. The record's `left_duty` and `right_duty`, from -1 to 1, are for your motors.

        Args:
            frame: 96 x 96 pixels of RGB or YUYV, rows from the top, as bytes or a uint8 array. None if no frame came.
            left_count: The left encoder's count since the start. `drive.counts_per_m` gives its scale.
            right_count: The right encoder's.
            time_ms: The robot's clock. By default it is a tick later than at the step before.
            frame_age_ms: How long before that time the frame was taken.
            battery_mv: The battery's voltage.
        """
        session = self._open_session()
        now_ms = self._time_ms + TICK_MS if time_ms is None else time_ms
        try:
            # The clock and the counters wrap, as the robot's own do.
            counters = (operator.index(value) & 0xFFFFFFFF for value in (now_ms, left_count, right_count))
            inputs = _STEP.pack(*counters, battery_mv, frame is not None, frame_age_ms, 0)
        except struct.error:
            raise ValueError("battery_mv and frame_age_ms must be whole numbers that fit 16 bits") from None
        if frame is not None:
            yuyv = to_yuyv(frame)
            rows = [bytes([_FRAME_BLOCK, row]) + yuyv[row * ROW_BYTES : (row + 1) * ROW_BYTES] for row in range(HEIGHT)]
            session.ask_all(Kind.WRITE_PAGE, rows)
        record = Record(session.ask(Kind.STEP, inputs))
        self._time_ms = now_ms
        return record

    def arm(self) -> None:
        """Starts a chase afresh. What the robot has learned in this run stays."""
        self._open_session().ask(Kind.ARM, b"\0")

    def _open_session(self) -> Session:
        # Outside lockstep, arming would start the real motors.
        if self._session is None:
            raise LinkError("this lockstep run has ended")
        return self._session


class Robot:
    """A robot at the far end of a link, for one thread. It never runs the real motors.

    Args:
        address: `tcp://HOST:PORT`, or a serial device, which needs pyserial.
        baud: The speed of a serial port.
        timeout_s: How long to wait for an answer before raising `LinkError`.
    """

    firmware: str
    """The firmware's version."""

    def __init__(self, address: str, *, baud: int = 115_200, timeout_s: float = 5.0) -> None:
        self._transport = open_transport(address, baud)
        self._session = Session(address, self._transport, timeout_s)
        try:
            self.firmware, self._setting_count = self._session.hello()
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Robot":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._transport.close()

    def settings(self) -> dict[str, int]:
        """The present value of each setting that both the robot and this client know."""
        values: list[int] = []
        while len(values) < self._setting_count:
            page = self._session.ask(Kind.GET_SETTINGS, struct.pack("<h", len(values)))
            values += (value for (value,) in struct.iter_unpack("<i", page))
        return {name: values[setting.number] for name, setting in SETTINGS.items() if setting.number < len(values)}

    def set(self, settings: Mapping[str, int]) -> None:
        """Changes settings at once. Every name and range is checked before any is sent."""
        for payload in [self._encode_setting(name, value) for name, value in settings.items()]:
            self._session.ask(Kind.SET_SETTING, payload)

    def save(self) -> None:
        """Stores the settings on a disarmed robot, outside lockstep."""
        self._session.ask(Kind.SAVE)

    def stop(self) -> None:
        """Disarms the robot, whoever armed it."""
        self._session.ask(Kind.STOP)

    def telemetry(self) -> Record:
        """The next record of a robot that runs by itself. In lockstep, each step returns its record."""
        return Record(self._session.next_record())

    @contextmanager
    def lockstep(self, settings: Mapping[str, int] | None = None) -> Iterator[Lockstep]:
        """Puts a disarmed robot on your simulator's time, and starts a chase with nothing learned.

        It runs with its own settings and these changes. Afterwards it is disarmed and has its own again.
        """
        run = Lockstep(self._session)
        self._session.ask(Kind.BEGIN_LOCKSTEP, b"\0")
        try:
            self.set(settings or {})
            run.arm()
            yield run
        except BaseException:
            # The first error says what happened. If the line is dead, the robot leaves lockstep by itself.
            with suppress(LinkError):
                self._end(run)
            raise
        self._end(run)

    def _end(self, run: Lockstep) -> None:
        run._session = None
        try:
            self._session.ask(Kind.END_LOCKSTEP)
        except RefusedError as refusal:
            if refusal.status != Status.NO_SESSION:
                raise
            self.firmware, self._setting_count = self._session.hello()

    def _encode_setting(self, name: str, value: int) -> bytes:
        if (setting := SETTINGS.get(name)) is None:
            hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(name, SETTINGS, n=1))
            raise ValueError(f"no setting is named {name!r}{hint}")
        if setting.number >= self._setting_count:
            raise ValueError(f"the robot's firmware is older than the setting {name}")
        if value not in range(setting.minimum, setting.maximum + 1):
            raise ValueError(f"{name} takes a whole number from {setting.minimum} to {setting.maximum}, not {value!r}")
        return struct.pack("<hi", setting.number, int(value))
