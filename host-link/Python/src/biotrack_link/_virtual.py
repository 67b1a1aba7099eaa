"""The firmware on this computer, for when there is no board."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

from ._errors import LinkError


@contextmanager
def virtual_robot(*options: str) -> Iterator[str]:
    """Runs `biotrack virtual-robot` with these options, and gives the address to connect to.

    The command is the one that the environment variable BIOTRACK names, or else `biotrack` on the PATH.
    """
    command = os.environ.get("BIOTRACK", "biotrack")
    try:
        process = subprocess.Popen(
            [command, "virtual-robot", *options], stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
        )
    except OSError as error:
        raise LinkError(f"cannot run {command}: {error.strerror}. Install it, or set BIOTRACK to its path") from error
    with process:
        try:
            address = process.stdout.readline().strip() if process.stdout else ""
            if not address:
                raise LinkError(process.communicate()[1].strip())
            yield address
        finally:
            process.kill()
