using BioTrack.Core.Common;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>
/// A cheap lens: a pixel at radius r, in half-widths of the frame, shows what a pinhole has at r (1 + k r²).
/// It resamples a pinhole picture that is drawn larger than the frame.
/// </summary>
internal sealed class Barrel
{
    private const int Side = FrameFormat.Width;

    private readonly (int Index, float Right, float Down)[] _sources = new (int, float, float)[Side * Side];
    private readonly Vector4[] _bent = new Vector4[Side * Side];

    public Barrel(float strength)
    {
        const int Half = Side / 2;

        // The corners, where r² = 2, reach furthest.
        SourceSide = 2 * ((int)(Half * (1 + (2 * strength))) + 2);
        for (int index = 0; index < _sources.Length; index++)
        {
            Vector2 offset = new Vector2(index / Side, index % Side) + new Vector2(0.5f - Half);
            Vector2 source = (offset * (1 + (strength * offset.LengthSquared() / (Half * Half))))
                + new Vector2((SourceSide / 2) - 0.5f);
            _sources[index] = (((int)source.X * SourceSide) + (int)source.Y, source.X % 1, source.Y % 1);
        }
    }

    public int SourceSide { get; }

    public Vector4[] Bend(Vector4[] pinhole)
    {
        for (int pixel = 0; pixel < _bent.Length; pixel++)
        {
            (int at, float right, float down) = _sources[pixel];
            Vector4 near = Yuv.Mix(pinhole[at], pinhole[at + 1], down);
            _bent[pixel] = Yuv.Mix(near, Yuv.Mix(pinhole[at + SourceSide], pinhole[at + SourceSide + 1], down), right);
        }

        return _bent;
    }
}
