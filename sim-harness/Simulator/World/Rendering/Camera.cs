using System.Runtime.InteropServices;
using BioTrack.Core.Common;
using BioTrack.Simulator.World.Rendering.Ideal;
using BioTrack.Simulator.World.Rendering.Room;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>From the scene to the sensor's bytes: the picture, lens distortion, light, noise and faults.</summary>
internal sealed class Camera
{
    private const int LightPeriodMs = 2500;
    private const int PairsPerRow = FrameFormat.Width / 2;

    // Each row takes its noise from a random place in this table, which costs far less than drawing it afresh.
    private static readonly float[] Noise = NoiseTable(1 << 16);

    private readonly CameraSpec _spec;
    private readonly IRenderer _renderer;
    private readonly Barrel? _barrel;
    private readonly SeededRandom _noise, _faults;
    private readonly Drift _light;
    private readonly byte[] _lastFrame = new byte[FrameFormat.Bytes];
    private bool _hasLastFrame;

    /// <param name="bodies">All that it will be shown, robots aside.</param>
    /// <param name="seed">Decides how the room looks.</param>
    /// <param name="sensorSeed">Decides its noise and its faults.</param>
    public Camera(Scenario scenario, IEnumerable<Body> bodies, Backdrop backdrop, int seed, int sensorSeed)
    {
        (_spec, Model) = (scenario.Camera, Pinhole.Of(scenario.Camera.Optics));
        _barrel = _spec.Barrel > 0 ? new Barrel(_spec.Barrel) : null;
        int side = _barrel?.SourceSide ?? FrameFormat.Width;
        _renderer = IdealRenderer.CanDraw(scenario, bodies)
            ? new IdealRenderer(scenario, backdrop, seed, side)
            : new RoomRenderer(scenario, backdrop, seed, side);
        (_noise, _faults) = (new SeededRandom(sensorSeed, "noise"), new SeededRandom(sensorSeed, "faults"));
        _light = new Drift(new SeededRandom(seed, "light"), LightPeriodMs);
    }

    public Pinhole Model { get; }

    /// <summary>Half of the bad frames are lost. The rest are torn: below some row they repeat the last one.</summary>
    public bool Take(Chassis robot, Body[] bodies, long timeMs, Span<byte> frame)
    {
        bool bad = _faults.Chance(_spec.BadFrames) && _hasLastFrame;
        if (bad && _faults.Chance(0.5f)) return false;

        Vector4[] picture = _renderer.Draw(robot, bodies, timeMs);
        Expose(_barrel?.Bend(picture) ?? picture, 1 + (_spec.LightDrift * _light.At(timeMs)), frame);

        int freshBytes = FrameFormat.RowBytes * (bad ? 1 + _faults.Below(FrameFormat.Height - 1) : FrameFormat.Height);
        frame[..freshBytes].CopyTo(_lastFrame);
        _lastFrame.AsSpan(freshBytes).CopyTo(frame[freshBytes..]);
        return _hasLastFrame = true;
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
