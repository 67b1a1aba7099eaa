import socket
import sys

import pytest

from biotrack_link import FIELDS, SETTINGS, LinkError, Record, RefusedError, Robot, Status, virtual_robot


def scene(left: int) -> bytes:
    """The default target on grey, a metre away, as RGB."""
    rows = [bytes([128]) * 3 * 96] * 96
    for row in range(46, 53):
        colour = bytes([26, 60, 168] if row < 49 else [206, 171, 27])
        rows[row] = rows[row][: 3 * left] + colour * 10 + rows[row][3 * (left + 10) :]
    return b"".join(rows)


def watch(robot: Robot, left: int, ticks: int) -> list[Record]:
    # At its least speeds, wheels that stand still do not count as blocked.
    with robot.lockstep({"drive.speed_limit_mmps": 50, "drive.turn_limit_degps": 20}) as run:
        return [run.step(scene(left + tick)) for tick in range(ticks)]


def steady(record: Record) -> dict[str, float]:
    """Without what the board measures of itself."""
    timings = range(FIELDS["camera_ms"].offset, FIELDS["fault"].offset + 1)
    return {name: value for name, value in record.items() if FIELDS[name].offset not in timings}


@pytest.mark.parametrize(("left", "side"), [(10, 1), (66, -1)])
def test_the_robot_sees_the_target_where_the_frame_shows_it(robot, left, side):
    record = watch(robot, left, 10)[-1]
    assert (record["time_ms"], record.label("mode")) == (1000, "pursue")
    assert record["seen_column_px"] == pytest.approx(left + 9 + 5, abs=3)
    assert side * record["bearing_deg"] > 5


def test_a_step_carries_its_inputs_and_counters_wrap(robot):
    with robot.lockstep() as run:
        record = run.step(None, -5, 2**31, time_ms=250, frame_age_ms=30, battery_mv=7000)
        assert run.step(None)["time_ms"] == 350
    names = ["time_ms", "left_count", "right_count", "has_frame", "frame_age_ms", "battery_mv"]
    assert [record[name] for name in names] == [250, -5, -(2**31), 0, 30, 7000]


def test_a_damaged_line_changes_no_result(robot):
    with virtual_robot("--damage", "0.0001") as address, Robot(address, timeout_s=60) as far:
        assert list(map(steady, watch(far, 30, 2))) == list(map(steady, watch(robot, 30, 2)))


def test_a_serial_port_gives_the_results_of_tcp(robot):
    pytest.importorskip("serial")
    if sys.platform == "win32":
        pytest.skip("Windows has no pseudo-terminals.")
    with virtual_robot("--pty") as device, Robot(device, timeout_s=60) as wired:
        assert list(map(steady, watch(wired, 30, 3))) == list(map(steady, watch(robot, 30, 3)))


def test_settings_of_a_run_are_gone_after_it_even_if_it_fails(robot):
    before = robot.settings()
    assert list(before) == list(SETTINGS)
    with pytest.raises(ZeroDivisionError), robot.lockstep({"hap.coast_ms": 900}):
        assert robot.settings() == {**before, "hap.coast_ms": 900}
        raise ZeroDivisionError
    assert robot.settings() == before
    assert robot.telemetry().label("armed_by") == "nobody"


def test_a_run_that_has_ended_cannot_arm_the_real_robot(robot):
    with robot.lockstep() as run:
        pass
    with pytest.raises(LinkError, match="has ended"):
        run.arm()


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [("hap.coast", 1, r"did you mean 'hap\.coast_ms'"), ("use.dea", 2, "from 0 to 1"), ("hap.b", 1.5, "whole number")],
)
def test_one_bad_setting_changes_none(robot, name, value, message):
    before = robot.settings()
    with pytest.raises(ValueError, match=message):
        robot.set({"hap.coast_ms": 901, name: value})
    assert robot.settings() == before


def test_an_armed_robot_refuses_lockstep_until_it_is_stopped():
    with virtual_robot("hide", "--arm") as address, Robot(address, timeout_s=60) as robot:
        with pytest.raises(RefusedError, match="stop it first") as refusal, robot.lockstep():
            pass
        assert refusal.value.status == Status.NOT_AT_REST
        robot.stop()
        robot.save()


def test_a_port_that_stays_silent_is_named():
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(LinkError, match="does not answer"):
        Robot(f"tcp://127.0.0.1:{silent.getsockname()[1]}", timeout_s=0.1)


@pytest.mark.parametrize("malformed", ["tcp://127.0.0.1", "udp://127.0.0.1:5"])
def test_a_malformed_address_is_explained(malformed):
    with pytest.raises(LinkError, match="tcp://HOST:PORT"):
        Robot(malformed)


def test_a_virtual_robot_that_does_not_start_says_why():
    with pytest.raises(LinkError, match="no-such-scenario"), virtual_robot("no-such-scenario"):
        pass
