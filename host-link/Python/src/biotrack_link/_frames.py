"""Pictures as the robot's camera gives them."""

from typing import Any

WIDTH = HEIGHT = 96
ROW_BYTES = 2 * WIDTH

# The weights of red and blue in luma, from BT.601.
_RED, _BLUE = 0.299, 0.114


def to_yuyv(frame: Any) -> bytes:
    """Takes any buffer of bytes that holds RGB or YUYV rows from the top, and returns the YUYV."""
    view = memoryview(frame)
    if view.format == "B" and view.shape in ((HEIGHT, WIDTH, 2), (HEIGHT, ROW_BYTES), (HEIGHT * ROW_BYTES,)):
        return view.tobytes()
    if view.format == "B" and view.shape in ((HEIGHT, WIDTH, 3), (HEIGHT * WIDTH * 3,)):
        return _from_rgb(view.tobytes())
    raise ValueError(
        f"a frame is unsigned bytes, {HEIGHT} x {WIDTH} x 3 (RGB) or {HEIGHT} x {WIDTH} x 2 (YUYV); "
        f"this one has the shape {view.shape} and the item type {view.format!r}"
    )


def _from_rgb(rgb: bytes) -> bytes:
    reds, greens, blues = rgb[0::3], rgb[1::3], rgb[2::3]
    lumas = [_RED * r + (1 - _RED - _BLUE) * g + _BLUE * b for r, g, b in zip(reds, greens, blues, strict=True)]

    def chroma(channel: bytes, weight: float) -> bytes:
        """One value for each pair of pixels."""
        differences = (channel[at] + channel[at + 1] - lumas[at] - lumas[at + 1] for at in range(0, len(lumas), 2))
        return bytes(min(255, round(128 + difference / (4 * (1 - weight)))) for difference in differences)

    yuyv = bytearray(HEIGHT * ROW_BYTES)
    yuyv[0::2] = bytes(round(luma) for luma in lumas)
    yuyv[1::4] = chroma(blues, _BLUE)
    yuyv[3::4] = chroma(reds, _RED)
    return bytes(yuyv)
