using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Logs.Foxglove;

/// <summary>
/// The arena, the robots and the robot's estimate as things to draw, and the frames that they move with.
/// </summary>
internal static class FoxgloveScene
{
    public const string WorldFrame = "world", TargetKind = "target", MoverKind = "mover";

    /// <summary>The colour of what the robot believes, here and in the camera's marks.</summary>
    public const string EstimateColour = "#35d6c2";

    private const string FloorColour = "#8a8f98", RobotColour = "#2f6fed", SearcherColour = "#9b59d0";
    private const double FloorThicknessM = 0.01, RobotDiameterM = 0.14, RobotHeightM = 0.05, EstimateHeightM = 0.12;

    /// <summary>For a scene that gives no heights: those of the standard boxes and target.</summary>
    private const double UsualBoxHeightM = 0.25, UsualToyHeightM = 0.08;

    /// <summary>The fraction of a body's height that has its lower colour.</summary>
    private const double LowerFraction = 0.55;

    /// <param name="index">From 0. People count from 1, and so do the frames' names.</param>
    public static string RobotFrame(int index) => index == 0 ? "base_link" : $"robot_{index + 1}";

    public static string BodyFrame(string kind, int index) => $"{kind}_{index + 1}";

    public static SceneUpdate Arena(SceneEntry scene, FoxgloveTime time)
    {
        var floor = new SolidPrimitive(
            FoxglovePose.At(-FloorThicknessM / 2),
            new(scene.ArenaSizeM, scene.ArenaSizeM, FloorThicknessM),
            FoxgloveColour.Of(FloorColour));
        IEnumerable<SceneEntity> bodies = scene.Bodies.GroupBy(body => body.Kind)
            .SelectMany(kind => kind.Select((body, index) => Body(body, BodyFrame(body.Kind, index), time)));
        return new([new SceneEntity(time, WorldFrame, "floor") { Cubes = [floor] }, .. bodies]);
    }

    /// <param name="roles">One for each robot of a team, or none for a robot alone.</param>
    public static SceneUpdate Robots(IReadOnlyList<string> roles, FoxgloveTime time) =>
        new([.. Enumerable.Range(0, Math.Max(1, roles.Count)).Select(index => Robot(index, roles, time))]);

    /// <summary>
    /// A blob at the estimated place, as wide as two standard deviations of the bearing to either side.
    /// </summary>
    public static SceneUpdate Estimate(TickEntry tick, FoxgloveTime time)
    {
        const string id = "target";
        if (tick.Values[Field.HasTarget] == 0)
            return new([]) { Deletions = [new(time, SceneEntityDeletionType.All, id)] };

        double InUnits(int field) => TickJson.InUnits(field, tick.Values[field]);
        (double bearingDeg, double rangeM) = (InUnits(Field.Bearing), InUnits(Field.Range));
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(bearingDeg));
        double twoSigma = double.DegreesToRadians(Math.Min(2 * InUnits(Field.BearingSpread), 90));
        var blob = new SolidPrimitive(
            FoxglovePose.Of(new Placement(rangeM * cos, rangeM * sin, bearingDeg), EstimateHeightM / 2),
            new(EstimateHeightM, Math.Max(EstimateHeightM, 2 * rangeM * Math.Sin(twoSigma)), EstimateHeightM),
            FoxgloveColour.Of(EstimateColour, opacity: 0.6));
        return new([new SceneEntity(time, RobotFrame(0), id) { Spheres = [blob] }]);
    }

    private static SceneEntity Robot(int index, IReadOnlyList<string> roles, FoxgloveTime time)
    {
        var colour = FoxgloveColour.Of(roles.ElementAtOrDefault(index) == "searcher" ? SearcherColour : RobotColour);
        var white = FoxgloveColour.Of("#ffffff");
        const double radiusM = RobotDiameterM / 2;
        var label = new TextPrimitive(
            FoxglovePose.At(3 * RobotHeightM), Billboard: true, radiusM, ScaleInvariant: false, white, $"{index + 1}");
        return new SceneEntity(time, RobotFrame(index), RobotFrame(index))
        {
            Cylinders =
                [new(FoxglovePose.At(RobotHeightM / 2), new(RobotDiameterM, RobotDiameterM, RobotHeightM), colour)],
            Arrows = [new(FoxglovePose.At(RobotHeightM), radiusM / 2, radiusM / 5, radiusM / 2, radiusM / 2, white)],
            Texts = roles.Count > 0 ? [label] : [],
        };
    }

    private static SceneEntity Body(SceneBody body, string name, FoxgloveTime time)
    {
        bool moves = body.Kind is TargetKind or MoverKind;
        Placement place = moves ? new Placement(0, 0, 0) : body.Start;
        double heightM = body.HeightM ?? (body.Kind == "box" ? UsualBoxHeightM : UsualToyHeightM);
        double widthM = body.Shape == SceneBody.Block ? body.WidthM : body.LengthM;
        SolidPrimitive Band(double from, double to, string colour) => new(
            FoxglovePose.Of(place, heightM * (from + to) / 2),
            new(body.LengthM, widthM, heightM * (to - from)),
            FoxgloveColour.Of(colour));

        SolidPrimitive[] bands = body.LowerColour == body.UpperColour || body.Shape == SceneBody.Ball
            ? [Band(0, 1, body.LowerColour)]
            : [Band(0, LowerFraction, body.LowerColour), Band(LowerFraction, 1, body.UpperColour)];
        var entity = new SceneEntity(time, moves ? name : WorldFrame, name);
        return body.Shape switch
        {
            SceneBody.Ball => entity with { Spheres = bands },
            SceneBody.Round => entity with { Cylinders = [.. bands.Select(band => Cylinder(band))] },
            _ => entity with { Cubes = bands },
        };
    }

    private static CylinderPrimitive Cylinder(SolidPrimitive bounds) => new(bounds.Pose, bounds.Size, bounds.Color);
}
