using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Rendering.Ideal;

/// <summary>
/// The suite's conditions: a level, linear camera in even light, among plain blocks and a projected panorama. The
/// suite's results are compared from release to release, so its frames do not change.
/// </summary>
internal sealed class IdealRenderer(Scenario scenario, Backdrop backdrop, int seed, int side) : IRenderer
{
    private readonly float _exposureMs = scenario.Camera.ExposureMs;
    private readonly BackdropPass _backdrop = new(backdrop, scenario.ArenaSizeM, Backdrop.Turn(seed), side);
    private readonly BodyPass _bodies = new(side, scenario.Camera.ExposureMs / 1000);
    private readonly Vector4[] _picture = new Vector4[side * side], _previousColumn = new Vector4[side];

    public static bool CanDraw(Scenario scenario, IEnumerable<Body> bodies) =>
        scenario.Room == RoomSpec.Ideal
        && scenario.Camera.Optics == OpticsSpec.Ideal
        && scenario.Camera.Sensor == SensorSpec.Ideal
        && scenario.Robot.RockDeg == 0
        && bodies.All(body => body is { Shape: Shape.Block, Gloss: 0, SizeM.Z: >= Lens.HeightM });

    public Vector4[] Draw(Chassis robot, Body[] bodies, long timeMs)
    {
        _backdrop.Draw(robot.Pose, _picture);
        Smear(robot.TurnRate * _exposureMs / 1000 * Lens.FocalPx);
        _bodies.Draw(robot, bodies, _picture);
        return _picture;
    }

    /// <summary>The turn's blur on the backdrop, as three-tap passes that add up to the sweep's variance.</summary>
    private void Smear(float sweepPx)
    {
        const float MaxVariance = 0.5f, Negligible = 0.002f;
        for (float variance = sweepPx * sweepPx / 12; variance > Negligible; variance -= MaxVariance)
        {
            float weight = MathF.Min(variance, MaxVariance) / 2;
            Span<Vector4> before = _previousColumn;
            _picture.AsSpan(0, side).CopyTo(before);
            for (int x = 0; x < side; x++)
            {
                Span<Vector4> column = _picture.AsSpan(x * side, side);
                Span<Vector4> after = _picture.AsSpan(Math.Min(x + 1, side - 1) * side, side);
                for (int y = 0; y < column.Length; y++)
                {
                    Vector4 sharp = column[y];
                    column[y] = sharp + ((before[y] + after[y] - sharp - sharp) * weight);
                    before[y] = sharp;
                }
            }
        }
    }
}
