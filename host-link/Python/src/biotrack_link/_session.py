"""Requests and their replies."""

import itertools
import random
import struct
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ._errors import LinkError, RefusedError, Status
from ._packets import OVERHEAD_BYTES, VERSION, Kind, Packet, PacketReader
from ._transports import Transport

_RESEND_S = 0.25
_RING_RESERVE_BYTES = 4 * OVERHEAD_BYTES
_HELLO_REPLY = struct.Struct("<3Bhh")


class Session:
    """Sends requests until they are answered, with no more under way than the robot's receive ring holds."""

    def __init__(self, address: str, transport: Transport, timeout_s: float) -> None:
        self._address = address
        self._transport = transport
        self._timeout_s = timeout_s
        self._reader = PacketReader()
        self._window_bytes = 0
        # Commands must count up in small steps, so the many pages count apart: even numbers and odd ones.
        self._commands = itertools.count(2 * random.randrange(0x8000), 2)
        self._queries = itertools.count(1, 2)

    def hello(self) -> tuple[str, int]:
        """Begins a session, and returns the firmware's version and its number of settings."""
        major, minor, patch, ring_bytes, setting_count = _HELLO_REPLY.unpack_from(self.ask(Kind.HELLO))
        self._window_bytes = ring_bytes - _RING_RESERVE_BYTES
        return f"{major}.{minor}.{patch}", setting_count

    def ask(self, kind: Kind, payload: bytes = b"") -> bytes:
        return self.ask_all(kind, [payload])[0]

    def ask_all(self, kind: Kind, payloads: Sequence[bytes]) -> list[bytes]:
        """Returns the data of the replies, in order. Only queries may come several at once."""
        counter = self._commands if kind is Kind.HELLO or kind >= Kind.ARM else self._queries
        requests = [Packet(kind, next(counter) & 0xFFFF, payload) for payload in payloads]
        unsent = deque(requests)
        under_way: dict[int, Packet] = {}
        replies: dict[int, bytes] = {}
        answered_at = progress_at = time.monotonic()
        while unsent or under_way:
            self._send_what_fits(unsent, under_way)
            for packet in self._receive(_RESEND_S) or []:
                if packet.kind == Kind.REPLY and packet.payload and packet.sequence in under_way:
                    del under_way[packet.sequence]
                    if packet.payload[0] != Status.DONE:
                        raise RefusedError(kind.name.lower().replace("_", " "), packet.payload[0])
                    replies[packet.sequence] = packet.payload[1:]
                    answered_at = progress_at = time.monotonic()
            if time.monotonic() - answered_at > self._timeout_s:
                raise LinkError(f"{self._address}: the robot does not answer")
            if time.monotonic() - progress_at >= _RESEND_S:
                unsent.extendleft(under_way.values())
                under_way.clear()
                progress_at = time.monotonic()
        return [replies[request.sequence] for request in requests]

    def next_record(self) -> bytes:
        """Waits for a telemetry record that had not arrived before the call."""
        while self._receive(0) is not None:
            pass
        deadline = time.monotonic() + self._timeout_s
        while time.monotonic() < deadline:
            for packet in self._receive(_RESEND_S) or []:
                if packet.kind == Kind.TELEMETRY:
                    return packet.payload
        raise LinkError(f"{self._address}: the robot sends no telemetry")

    def _send_what_fits(self, unsent: deque[Packet], under_way: dict[int, Packet]) -> None:
        room = self._window_bytes - sum(OVERHEAD_BYTES + len(request.payload) for request in under_way.values())
        batch = b""
        while unsent and (not under_way or len(batch) + OVERHEAD_BYTES + len(unsent[0].payload) <= room):
            request = unsent.popleft()
            under_way[request.sequence] = request
            batch += request.encode()
        if batch:
            with self._line_errors():
                self._transport.write(batch)

    def _receive(self, wait_s: float) -> list[Packet] | None:
        """None if no bytes came at all."""
        with self._line_errors():
            arrived = self._transport.read(wait_s)
        packets = self._reader.feed(arrived)
        for packet in packets:
            if packet.version != VERSION:
                raise LinkError(f"{self._address}: the robot speaks protocol version {packet.version}, not {VERSION}")
        return packets if arrived else None

    @contextmanager
    def _line_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise LinkError(f"{self._address}: the link was lost: {error}") from error
