"""Lines that carry bytes: TCP, and serial ports through pyserial."""

import select
import socket
from typing import Protocol
from urllib.parse import urlsplit

from ._errors import LinkError

_READ_BYTES = 4096
_CONNECT_LIMIT_S = 5.0
_SERIAL_WAIT_S = 0.02


class Transport(Protocol):
    """Its methods raise OSError once the line is gone."""

    def read(self, wait_s: float) -> bytes:
        """Returns what has arrived. If nothing has, it may wait, for about this long at most."""

    def write(self, data: bytes) -> None: ...

    def close(self) -> None: ...


class _Tcp:
    def __init__(self, host: str, port: int) -> None:
        self._socket = socket.create_connection((host, port), _CONNECT_LIMIT_S)
        # Each request waits for its reply, so gathering small writes would only add delay.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)

    def read(self, wait_s: float) -> bytes:
        if not select.select([self._socket], [], [], wait_s)[0]:
            return b""
        if data := self._socket.recv(_READ_BYTES):
            return data
        raise ConnectionError("the other end closed the connection; is another program using it?")

    def write(self, data: bytes) -> None:
        self._socket.sendall(data)

    def close(self) -> None:
        self._socket.close()


class _Serial:
    def __init__(self, device: str, baud: int) -> None:
        try:
            import serial
        except ImportError:
            raise LinkError(f"{device}: a serial port needs pyserial. For TCP, write tcp://HOST:PORT") from None
        self._port = serial.Serial(baudrate=baud, timeout=_SERIAL_WAIT_S, exclusive=True)
        # Released before the port opens, since many boards wire these to reset.
        self._port.dtr = self._port.rts = False
        self._port.port = device
        self._port.open()

    def read(self, wait_s: float) -> bytes:
        return bytes(self._port.read(self._port.in_waiting or (1 if wait_s > 0 else 0)))

    def write(self, data: bytes) -> None:
        self._port.write(data)

    def close(self) -> None:
        self._port.close()


def open_transport(address: str, baud: int) -> Transport:
    try:
        if "://" not in address:
            return _Serial(address, baud)
        parts = urlsplit(address)
        if parts.scheme != "tcp" or not parts.hostname or not parts.port:
            raise ValueError("name a serial device, or tcp://HOST:PORT")
        return _Tcp(parts.hostname, parts.port)
    except (OSError, ValueError) as error:
        raise LinkError(f"{address}: {error}") from error
