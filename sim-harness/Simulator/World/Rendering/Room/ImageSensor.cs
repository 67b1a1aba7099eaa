using System.Runtime.CompilerServices;
using BioTrack.Core.Common;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// From the grid's columns to the frame's pixels. Light, taken as the square of an sRGB level, is summed along each
/// row, so that a pixel is one difference of sums however far the exposure smears it. The lamp's colour, vignetting,
/// exposure, white balance, clipping and saturation follow.
/// </summary>
internal sealed class ImageSensor
{
    private const float White = 255 * 255;

    private readonly ColumnGrid _grid;
    private readonly ExposureControl _control;
    private readonly Vector4[] _sums, _picture;
    private readonly Vector4 _lamp, _fromRed, _fromGreen, _fromBlue;

    // The light lost at a pixel is the sum of this for its column and for its row.
    private readonly float[] _vignetting;
    private readonly float _meanPassed;

    public ImageSensor(SensorSpec spec, LightSpec light, ColumnGrid grid)
    {
        (_grid, _control) = (grid, new ExposureControl(spec));
        (_sums, _picture) = (new Vector4[(grid.MaxColumns + 1) * grid.Side], new Vector4[grid.Side * grid.Side]);
        _lamp = light.Colour.Rgb * light.Colour.Rgb * (light.Level / White);
        Vector4 Channel(float red, float green, float blue) =>
            (Yuv.From(red, green, blue) - Yuv.Black) * new Vector4(1, spec.Saturation, spec.Saturation, 0) / 255;
        (_fromRed, _fromGreen, _fromBlue) = (Channel(255, 0, 0), Channel(0, 255, 0), Channel(0, 0, 255));
        _vignetting =
        [
            .. Enumerable.Range(0, grid.Side)
                .Select(place => MathF.Min(1, MathF.Abs((2f * place + 1 - grid.Side) / FrameFormat.Width)))
                .Select(offset => spec.Vignetting / 2 * offset * offset),
        ];
        _meanPassed = 1 - (2 * _vignetting.Average());
    }

    /// <summary>Takes the grid's columns in order, as RGB.</summary>
    public void Add(int index, ReadOnlySpan<Vector4> column)
    {
        ReadOnlySpan<Vector4> before = _sums.AsSpan(index * column.Length, column.Length);
        Span<Vector4> after = _sums.AsSpan((index + 1) * column.Length, column.Length);
        for (int y = 0; y < column.Length; y++) after[y] = before[y] + (column[y] * column[y]);
    }

    public Vector4[] Read(long timeMs)
    {
        int side = _grid.Side;
        Vector4 total = Vector4.Zero;
        foreach (Vector4 row in _sums.AsSpan(_grid.Columns * side, side)) total += row;
        Vector4 gains = _lamp * _control.Gains(total * _lamp * (_meanPassed / (_grid.Columns * side)), timeMs);

        (Vector4[] sums, Vector4[] picture, float[] vignetting) = (_sums, _picture, _vignetting);
        (Vector4 fromRed, Vector4 fromGreen, Vector4 fromBlue, Vector4 black) =
            (_fromRed, _fromGreen, _fromBlue, Yuv.Black);
        for (int y = 0; y < side; y++)
        {
            (float first, float perPixel) = _grid.Rows[y];
            float width = MathF.Sqrt((perPixel * perPixel) + (_grid.BlurColumns * _grid.BlurColumns));
            float start = first + ((perPixel - width) / 2), passed = 1 - vignetting[y];
            Vector4 rowGains = gains / width;
            for (int x = 0; x < vignetting.Length; x++)
            {
                float from = start + (x * perPixel);
                Vector4 light = (SumTo(sums, from + width, y, side) - SumTo(sums, from, y, side)) * rowGains;
                Vector4 rgb = Vector4.SquareRoot(
                    Vector4.ClampNative(light * (passed - vignetting[x]), Vector4.Zero, new Vector4(White)));
                picture[(x * side) + y] = black + (fromRed * rgb.X) + (fromGreen * rgb.Y) + (fromBlue * rgb.Z);
            }
        }

        return picture;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 SumTo(Vector4[] sums, float column, int y, int side)
    {
        int whole = float.ConvertToIntegerNative<int>(column), at = (whole * side) + y;
        return Yuv.Mix(sums[at], sums[at + side], column - whole);
    }
}
