import os
from collections.abc import Iterator

import pytest

from biotrack_link import Robot, virtual_robot
from update_tables import BUILT_COMMAND

os.environ.setdefault("BIOTRACK", str(BUILT_COMMAND))


@pytest.fixture(scope="session")
def address() -> Iterator[str]:
    with virtual_robot("open") as served:
        yield served


@pytest.fixture
def robot(address: str) -> Iterator[Robot]:
    # The limit is long so that a busy computer fails no test.
    with Robot(address, timeout_s=60) as connected:
        yield connected
