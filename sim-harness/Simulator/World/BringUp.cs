using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Settings;
using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Rendering;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World;

/// <summary>
/// What a builder tells the robot on its first day: figures from a ruler and data sheets, each a little off, and what
/// teaching makes of one snapshot. The target stands side on in the middle of the cleared room, before any knock.
/// </summary>
internal static class BringUp
{
    public const float DistanceM = 0.35f;

    // The most by which each figure is off.
    private const float CountsError = 0.03f, TrackError = 0.02f, FullSpeedError = 0.06f;
    private const float ViewErrorDeg = 2, RulerErrorMm = 2, DistanceErrorMm = 5;

    // A person takes a pixel into the outline if the target covers this much of it.
    private const float NoticedCover = 0.2f;

    public static (int Setting, int Value)[] Settings(Scenario scenario, Backdrop backdrop, int seed)
    {
        var random = new SeededRandom(seed, "bring-up");
        int Within(float value, float error) => (int)MathF.Round(value + random.Between(-error, error));
        int Near(float value, float fraction) => Within(value, value * fraction);
        (OpticsSpec optics, Vector3 sizeMm) = (scenario.Camera.Optics, scenario.Target.SizeM * 1000);
        int viewDeg = Within(optics.ViewDeg, ViewErrorDeg), heightMm = Within(sizeMm.Z, 0);
        int lensMm = Within(optics.HeightM * 1000, RulerErrorMm);
        int distanceMm = Within(DistanceM * 1000, DistanceErrorMm);
        List<(int Setting, int Value)> told =
        [
            (Setting.CountsPerMetre, Near(scenario.Robot.CountsPerM, CountsError)),
            (Setting.WheelTrackMm, Near(Chassis.WheelTrackM * 1000, TrackError)),
            (Setting.FullSpeedMmps, Near(scenario.Robot.TopSpeedMps * 1000, FullSpeedError)),
            (Setting.FieldOfViewDeg, viewDeg),
            (Setting.CameraHeightMm, lensMm),
            (Setting.TargetHeightMm, heightMm),
            (Setting.TargetWidthMm, Within((sizeMm.X + sizeMm.Y) / 2, 0)),
        ];

        (byte[] frame, Region patch, Region outline) = Snapshot(scenario, backdrop, seed);
        var colours = ColourCalibration.OfTarget(frame, patch);
        told.AddRange(colours.Changes);
        if (scenario.BringUp.Calibrate)
            told.AddRange(
                Calibration(frame, new TargetPlacement(outline, distanceMm, heightMm, viewDeg, lensMm), colours));
        return [.. told.Select(entry => (entry.Setting, Bounded(entry.Setting, entry.Value)))];
    }

    /// <summary>The frame, a patch of the target's own colours in it, and the box round all of the target.</summary>
    public static (byte[] Frame, Region Patch, Region Outline) Snapshot(Scenario scenario, Backdrop backdrop, int seed)
    {
        CameraSpec spec = scenario.Camera;
        scenario = scenario with { Camera = spec with { BadFrames = 0, Optics = spec.Optics with { KnockDeg = 0 } } };
        Body target = Toys.Build(BodyKind.Target, scenario.Target, seed);
        float aheadM = spec.Optics.AheadM + DistanceM + (target.SizeM.Y / 2);
        target.Pose = new Pose(new Vector2(aheadM, 0), MathF.PI / 2);

        byte[] frame = new byte[FrameFormat.Bytes];
        var camera = new Camera(scenario, [target], backdrop, seed, seed);
        camera.Take(new Chassis(scenario, default, [], seed), [target], 0, frame);

        // Side on, the target's length runs to the robot's left.
        Vector2 Pixel(Vector3 point) => camera.Model.Project(new Vector3(aheadM - point.Y, point.X, point.Z));
        (Vector2 from, Vector2 to) = Toys.ColourPatch(scenario.Target.Shape);
        Vector2 OnFlank(Vector2 fractions) =>
            Pixel(new Vector3(fractions.X, target.IsRound ? 0 : 0.35f, fractions.Y) * target.SizeM);
        return (
            frame,
            Around([OnFlank(from), OnFlank(to)], 0.5f),
            Around([.. target.Parts.SelectMany(Extremes).Select(Pixel)], NoticedCover));
    }

    /// <summary>A builder whose measurements are refused goes on without them.</summary>
    private static (int, int)[] Calibration(byte[] frame, TargetPlacement placement, ColourCalibration colours)
    {
        try
        {
            return CameraCalibration.From(frame, placement, colours).Changes;
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static int Bounded(int setting, int value) =>
        Math.Clamp(value, SettingText.All[setting].Min, SettingText.All[setting].Max);

    private static IEnumerable<Vector3> Extremes(Part part) =>
        from x in (int[])[-1, 0, 1]
        from y in (int[])[-1, 0, 1]
        from z in (int[])[-1, 0, 1]
        where part.Form switch
        {
            PartForm.Sphere => Math.Abs(x) + Math.Abs(y) + Math.Abs(z) == 1,
            PartForm.Cylinder => x * y == 0,
            _ => true,
        }
        select part.Centre + (part.HalfSize * new Vector3(x, y, z));

    private static Region Around(Vector2[] pixels, float leastCover)
    {
        const int LeastSide = 2, Side = FrameFormat.Width;
        Vector2 low = pixels.Aggregate(Vector2.Min), high = pixels.Aggregate(Vector2.Max);
        int From(float edge) => Math.Clamp((int)(edge + leastCover), 0, Side - LeastSide);
        int Length(float edge, int from) => Math.Clamp((int)(edge + 1 - leastCover) - from, LeastSide, Side - from);
        return new Region(From(low.X), From(low.Y), Length(high.X, From(low.X)), Length(high.Y, From(low.Y)));
    }
}
