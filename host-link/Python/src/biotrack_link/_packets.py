"""The envelope of every message."""

import binascii
import struct
from enum import IntEnum
from typing import NamedTuple

VERSION = 1
_MARK = b"\xf7\xb1"
_HEADER = struct.Struct("<2sBBBH")
_CRC = struct.Struct("<I")
OVERHEAD_BYTES = _HEADER.size + _CRC.size


class Kind(IntEnum):
    """The kinds of packet that this client uses."""

    HELLO = 0x01
    STOP = 0x02
    GET_SETTINGS = 0x03
    WRITE_PAGE = 0x05
    ARM = 0x40
    SET_SETTING = 0x42
    SAVE = 0x43
    BEGIN_LOCKSTEP = 0x46
    STEP = 0x47
    END_LOCKSTEP = 0x48
    REPLY = 0x80
    TELEMETRY = 0x81


class Packet(NamedTuple):
    kind: int
    sequence: int
    payload: bytes = b""
    version: int = VERSION

    def encode(self) -> bytes:
        body = _HEADER.pack(_MARK, self.version, self.kind, len(self.payload), self.sequence) + self.payload
        return body + _CRC.pack(binascii.crc32(body))


class PacketReader:
    """Finds the intact packets in a stream. A false start delays nothing behind it."""

    def __init__(self) -> None:
        self._unread = b""

    def feed(self, arrived: bytes) -> list[Packet]:
        """Takes the next bytes, and returns the packets that they complete."""
        stream = self._unread + arrived
        packets: list[Packet] = []
        unfinished: list[int] = []
        position = 0
        while (start := stream.find(_MARK, position)) >= 0 and start + OVERHEAD_BYTES <= len(stream):
            _, version, kind, length, sequence = _HEADER.unpack_from(stream, start)
            crc_at = start + _HEADER.size + length
            position = start + 1
            if crc_at + _CRC.size > len(stream):
                unfinished.append(start)
            elif _CRC.unpack_from(stream, crc_at) == (binascii.crc32(stream[start:crc_at]),):
                packets.append(Packet(kind, sequence, stream[start + _HEADER.size : crc_at], version))
                position = crc_at + _CRC.size
                unfinished.clear()

        # The last bytes may be a start that is too short to judge.
        self._unread = stream[min([*unfinished, max(position, len(stream) - OVERHEAD_BYTES + 1)]) :]
        return packets
