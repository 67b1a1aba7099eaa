using System.Runtime.InteropServices;
using BioTrack.Core.Common;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>From the scene to the sensor's bytes: backdrop, blur, bodies, lens, light, noise and faults.</summary>
internal sealed class Camera
{
    private const int LightPeriodMs = 2500;
    private const int PairsPerRow = FrameFormat.Width / 2;

    // Each row takes its noise from a random place in this table, which costs far less than drawing it afresh.
    private static readonly float[] Noise = NoiseTable(1 << 16);

    private readonly CameraSpec _spec;
    private readonly int _side;
    private readonly BackdropPass _backdrop;
    private readonly BodyPass _bodies;
    private readonly Barrel? _barrel;
    private readonly Vector4[] _picture, _previousColumn;
    private readonly SeededRandom _noise, _faults;
    private readonly Drift _light;
    private readonly byte[] _lastFrame = new byte[FrameFormat.Bytes];
    private bool _hasLastFrame;

    public Camera(Scenario scenario, Backdrop backdrop, int seed)
    {
        _spec = scenario.Camera;
        _barrel = _spec.Barrel > 0 ? new Barrel(_spec.Barrel) : null;
        _side = _barrel?.SourceSide ?? FrameFormat.Width;
        _backdrop = new BackdropPass(backdrop, scenario.ArenaSizeM, Backdrop.Turn(seed), _side);
        _bodies = new BodyPass(_side, _spec.ExposureMs / 1000);
        (_picture, _previousColumn) = (new Vector4[_side * _side], new Vector4[_side]);
        (_noise, _faults) = (new SeededRandom(seed, "noise"), new SeededRandom(seed, "faults"));
        _light = new Drift(new SeededRandom(seed, "light"), LightPeriodMs);
    }

    /// <summary>Half of the bad frames are lost. The rest are torn: below some row they repeat the last one.</summary>
    public bool Take(Chassis robot, Body[] bodies, long timeMs, Span<byte> frame)
    {
        bool bad = _faults.Chance(_spec.BadFrames) && _hasLastFrame;
        if (bad && _faults.Chance(0.5f)) return false;

        _backdrop.Draw(robot.Pose, _picture);
        Smear(robot.TurnRate * _spec.ExposureMs / 1000 * Lens.FocalPx);
        _bodies.Draw(robot, bodies, _picture);
        Expose(_barrel?.Bend(_picture) ?? _picture, 1 + (_spec.LightDrift * _light.At(timeMs)), frame);

        int freshBytes = FrameFormat.RowBytes * (bad ? 1 + _faults.Below(FrameFormat.Height - 1) : FrameFormat.Height);
        frame[..freshBytes].CopyTo(_lastFrame);
        _lastFrame.AsSpan(freshBytes).CopyTo(frame[freshBytes..]);
        return _hasLastFrame = true;
    }

    /// <summary>The turn's blur on the backdrop, as three-tap passes that add up to the sweep's variance.</summary>
    private void Smear(float sweepPx)
    {
        const float MaxVariance = 0.5f, Negligible = 0.002f;
        for (float variance = sweepPx * sweepPx / 12; variance > Negligible; variance -= MaxVariance)
        {
            float weight = MathF.Min(variance, MaxVariance) / 2;
            Span<Vector4> before = _previousColumn;
            _picture.AsSpan(0, _side).CopyTo(before);
            for (int x = 0; x < _side; x++)
            {
                Span<Vector4> column = _picture.AsSpan(x * _side, _side);
                Span<Vector4> after = _picture.AsSpan(Math.Min(x + 1, _side - 1) * _side, _side);
                for (int y = 0; y < column.Length; y++)
                {
                    Vector4 sharp = column[y];
                    column[y] = sharp + ((before[y] + after[y] - sharp - sharp) * weight);
                    before[y] = sharp;
                }
            }
        }
    }

    private void Expose(Vector4[] picture, float light, Span<byte> frame)
    {
        // The lanes are now Y, U, Y, V. Light scales chroma about its middle, and each chroma is the sum of two.
        Vector4 gain = new Vector4(1, 0.5f, 1, 0.5f) * light, offset = new Vector4(0, 128, 0, 128) * (1 - light);
        float sigma = _spec.Noise;
        for (int y = 0; y < FrameFormat.Height; y++)
        {
            Span<byte> rowBytes = frame.Slice(y * FrameFormat.RowBytes, FrameFormat.RowBytes);
            Span<uint> row = MemoryMarshal.Cast<byte, uint>(rowBytes);
            Span<Vector4> noise = MemoryMarshal.Cast<float, Vector4>(
                Noise.AsSpan(_noise.Below(Noise.Length - FrameFormat.RowBytes), FrameFormat.RowBytes));
            for (int pair = 0, at = y; pair < PairsPerRow; pair++, at += 2 * FrameFormat.Height)
            {
                Vector4 left = picture[at], right = picture[at + FrameFormat.Height], sum = left + right;
                var yuyv = new Vector4(left.X, sum.Y, right.X, sum.Z);
                row[pair] = Texture.Pack((yuyv * gain) + offset + (noise[pair] * sigma));
            }
        }
    }

    private static float[] NoiseTable(int length)
    {
        var random = new SeededRandom(0, "noise table");
        return [.. Enumerable.Range(0, length).Select(_ => random.Normal())];
    }
}
