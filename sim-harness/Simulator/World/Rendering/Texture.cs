using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>
/// A YUV picture with a chain of halved copies. Both sides are powers of two. Coordinates count texels of the
/// full-size picture at every level; X stops at the edges and Y wraps round.
/// </summary>
internal sealed class Texture
{
    private const int SmallestSide = 8;

    private readonly uint[] _texels;
    private readonly int _width, _height;
    private readonly float _scale;
    private readonly Texture? _half;

    public Texture(int width, int height, Func<int, int, Vector4> colourAt, float scale = 1)
    {
        (_width, _height, _scale) = (width, height, scale);
        _texels = new uint[width * height];
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                _texels[(y * width) + x] = Pack(colourAt(x, y));

        // A bilinear sample at the corner that four texels share is their mean.
        if (Math.Min(width, height) > SmallestSide)
            _half = new Texture(
                width / 2, height / 2, (x, y) => Sample(((2 * x) + 1) / scale, ((2 * y) + 1) / scale), scale / 2);
    }

    /// <summary>The copy halved <paramref name="times"/> times, or the smallest.</summary>
    public Texture Halved(int times) => times <= 0 || _half is null ? this : _half.Halved(times - 1);

    /// <summary>Rounds four lanes to bytes, the first lane lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(Vector4 lanes)
    {
        Vector4 rounded = Vector4.ClampNative(lanes + new Vector4(0.5f), Vector4.Zero, new Vector4(255));
        Vector128<byte> bytes = Vector128.ConvertToInt32Native(rounded.AsVector128()).AsByte();
        return Vector128.Shuffle(bytes, Vector128.Create(0x0C080400).AsByte()).AsUInt32().ToScalar();
    }

    /// <summary>Bilinear. The four texels share one vector, so all channels are blended at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 Sample(float x, float y)
    {
        // Fixed point, 256 to a texel, measured from the first texel's centre.
        int fineX = Math.Clamp(float.ConvertToIntegerNative<int>(x * _scale * 256) - 128, 0, ((_width - 1) * 256) - 1);
        int fineY = float.ConvertToIntegerNative<int>(y * _scale * 256) - 128;
        int column = fineX >> 8, row = fineY >> 8, wrap = _height - 1;
        Vector128<ushort> upper = Pair(((row & wrap) * _width) + column);
        Vector128<ushort> lower = Pair((((row + 1) & wrap) * _width) + column);
        Vector128<ushort> blend = (upper << 8) + ((lower - upper) * (ushort)(fineY & 255));
        Vector128<int> left = Vector128.WidenLower(blend).AsInt32(), right = Vector128.WidenUpper(blend).AsInt32();
        return Vector128.ConvertToSingle((left << 8) + ((right - left) * (fineX & 255))).AsVector4() * (1f / 65536);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<ushort> Pair(int index) => Vector128.WidenLower(
        Vector128.CreateScalar(MemoryMarshal.Read<ulong>(MemoryMarshal.AsBytes(_texels.AsSpan(index, 2)))).AsByte());
}
