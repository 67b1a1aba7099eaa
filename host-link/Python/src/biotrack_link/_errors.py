"""What can go wrong on a link."""

from enum import IntEnum


class Status(IntEnum):
    """The first byte of a reply."""

    DONE = 0
    WRONG_VERSION = 1
    UNKNOWN_KIND = 2
    INVALID = 3
    NO_SESSION = 4
    STALE = 5
    NOT_ARMED = 6
    NOT_AT_REST = 7
    NOT_IN_LOCKSTEP = 8
    IN_LOCKSTEP = 9
    NO_FRAME_YET = 10
    NO_STORAGE = 11
    STORAGE_FAILED = 12


_EXPLANATIONS: dict[int, str] = {
    Status.UNKNOWN_KIND: "the robot's firmware does not know this request",
    Status.INVALID: "the robot refuses this value",
    Status.NO_SESSION: "the robot restarted, or left lockstep by its button or after 30 s without a step",
    Status.STALE: "another host has taken the robot over",
    Status.NOT_AT_REST: "the robot is armed; stop it first",
    Status.NOT_IN_LOCKSTEP: "the robot is no longer in lockstep",
    Status.IN_LOCKSTEP: "the robot is in lockstep",
    Status.NO_STORAGE: "the robot has nowhere to save",
    Status.STORAGE_FAILED: "the robot could not write to its storage",
}


class LinkError(Exception):
    """The robot cannot be reached, or refuses."""


class RefusedError(LinkError):
    """The robot answered, and said no. Later firmware may give a `status` that `Status` lacks."""

    def __init__(self, request: str, status: int) -> None:
        super().__init__(f"{request}: {_EXPLANATIONS.get(status, f'the robot answers with status {status}')}")
        self.status = status
