using System.Numerics;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Bringup;
using BioTrack.HostLink.Settings;
using BioTrack.Simulator.World.Geometry;
using BioTrack.VirtualBoard;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>
/// The person's part in a bring-up, played in the `open` scenario on a board that another thread runs.
/// </summary>
internal sealed class SimulatedBuilder : IBuilder
{
    private const int DistanceMm = 350;

    /// <summary>Where the target of 12 by 8 cm shows from there, with the lens 6 cm up and 60° wide.</summary>
    private static readonly Region Outline = new(33, 43, 30, 20), Patch = new(39, 45, 18, 15);

    private (int Left, int Right) _strongest;
    private volatile bool _holdsRobot = true;
    private volatile float _targetAheadM = -1;

    public SimulatedBuilder(Board board)
    {
        board.World.Stepped += () =>
        {
            if (Math.Abs(board.Duties.Left) + Math.Abs(board.Duties.Right) > 300) _strongest = board.Duties;
            if (_holdsRobot) board.World.Robot.Pose = default;
            if (_targetAheadM == 0) return;
            Pose robot = board.World.Robot.Pose;
            Vector2 place = robot.Position + (Planar.Direction(robot.Heading) * _targetAheadM);
            board.World.Target.Pose = new Pose(place, robot.Heading + (MathF.PI / 2));

            // It is let go as the chase starts.
            if (board.Standby && _targetAheadM >= 1) _targetAheadM = 0;
        };
    }

    /// <summary>Each wheel is judged by what reached its motor.</summary>
    public ObservedMotion WatchWheel(Side side)
    {
        (int duty, _strongest) = (side == Side.Left ? _strongest.Left : _strongest.Right, default);
        return duty > 0 ? ObservedMotion.Forwards : duty < 0 ? ObservedMotion.Backwards : ObservedMotion.Nothing;
    }

    public bool Prepare(string instruction)
    {
        const float HalfBreadthM = 0.04f;
        if (instruction.StartsWith("Put the robot", StringComparison.Ordinal)) _holdsRobot = false;
        if (instruction.StartsWith("Put the target", StringComparison.Ordinal)) _targetAheadM = 1;
        if (instruction.StartsWith("Stand the target", StringComparison.Ordinal))
            _targetAheadM = (DistanceMm / 1000f) + HalfBreadthM;
        return true;
    }

    public bool IsUpright(byte[] frame) => true;

    public MarkedTarget MarkTarget(int[] settings) => new(
        new TargetPlacement(Outline, DistanceMm, settings[Setting.TargetHeightMm], settings[Setting.FieldOfViewDeg]),
        Patch);

    public bool Retries(string problem) => false;
}
