import random
import struct

import pytest

from biotrack_link import FIELDS, Record
from biotrack_link._frames import to_yuyv
from biotrack_link._packets import Packet, PacketReader


def test_packets_have_the_bytes_of_the_protocols_examples():
    assert Packet(0x00, 0).encode() == bytes.fromhex("F7 B1 01 00 00 00 00 49 32 43 D0")
    steer = Packet(0x41, 3, struct.pack("<hh", 200, -30))
    assert steer.encode() == bytes.fromhex("F7 B1 01 41 04 03 00 C8 00 E2 FF 83 1B 6F D8")


def test_a_false_start_that_claims_a_long_packet_delays_nothing():
    assert PacketReader().feed(b"\xf7\xb1\x01\x80\xff" + Packet(0x80, 7).encode()) == [Packet(0x80, 7)]


def test_every_intact_packet_is_found_among_damaged_ones_in_pieces_of_any_size():
    chance = random.Random(1)
    intact = [Packet(0x81, number, bytes(chance.choices(b"\xf7\xb1\0x", k=number % 256))) for number in range(500)]
    stream = b"".join(packet.encode()[: chance.randrange(9)] + b"boot" + packet.encode() for packet in intact)
    reader, found, at = PacketReader(), [], 0
    while at < len(stream):
        size = chance.choice([1, 2, 11, 300])
        found += reader.feed(stream[at : at + size])
        at += size
    assert found == intact


def test_a_record_gives_values_in_their_units_and_words_for_codes():
    data = bytearray(110)
    struct.pack_into("<BBBBh", data, 73, 3, 0, 1, 200, -250)
    record = Record(bytes(data))
    assert (record["left_duty"], record.label("mode"), record.label("stop_reason")) == (-0.25, "pursue", "200")


def test_a_record_of_another_release_may_be_shorter_or_longer():
    assert list(Record(bytes(110)))[-1] == "link_ms"
    assert list(Record(bytes(255))) == list(FIELDS)


@pytest.mark.parametrize(
    ("rgb", "yuyv"),
    [
        ((255, 255, 255), (255, 128, 255, 128)),
        ((0, 0, 255), (29, 255, 29, 107)),
        ((255, 0, 0), (76, 85, 76, 255)),
        ((206, 171, 27), (165, 50, 165, 157)),
    ],
)
def test_rgb_becomes_full_range_yuyv(rgb, yuyv):
    converted = to_yuyv(bytes(rgb) * 96 * 96)
    assert converted == bytes(yuyv) * 48 * 96
    assert to_yuyv(converted) == converted


@pytest.mark.parametrize("frame", [bytes(100), memoryview(bytes(96 * 96 * 3 * 4)).cast("f", (96, 96, 3))])
def test_a_frame_of_another_size_or_type_is_refused(frame):
    with pytest.raises(ValueError, match="96 x 96 x 3"):
        to_yuyv(frame)
