using BioTrack.Files;
using BioTrack.HostLink.Settings;
using BioTrack.Simulator.World.Shapes;

namespace BioTrack.Simulator.World.Scenarios;

/// <summary>The scenario format: each key's default and range. The defaults are the suite's conditions.</summary>
internal static class ScenarioReader
{
    public const string TimeLimitKey = "time_limit_s";

    public const int MostRobots = 8;

    private const float LeastSizeM = 0.02f;

    // The renderer draws only what lies ahead of the lens.
    private const float MostRayDeg = 80;

    public static Scenario Read(ScenarioDocument document, ScenarioKeys keys)
    {
        RequireVersion(keys, document.Source);
        float arenaSizeM = keys.Number("arena.size_m", 4, 1.5f, 10);
        TargetSpec target = Target(keys);
        Placements placements = new PlacementReader(keys, arenaSizeM, target).Read();
        var scenario = new Scenario(
            Path.GetFileNameWithoutExtension(document.Source),
            document.Source,
            keys.Text("description", ""),
            keys.Constant(TimeLimitKey, 30, 1, 3600),
            arenaSizeM,
            new RoomSpec(Light(keys), Floor(keys), Walls(keys)),
            Boxes(keys),
            Furnishing(keys),
            Robot(keys),
            Camera(keys),
            target,
            Habits(keys),
            Others(keys),
            new TeamSpec(keys.Whole("team.robots", Math.Min(placements.Robots.Length, MostRobots), 1, MostRobots)),
            placements,
            new BringUpSpec(keys.Flag("bringup.teach", false), keys.Flag("bringup.calibrate", true)),
            [.. keys.Table("settings").Select(entry => SettingText.Parse(entry.Name, entry.Value, entry.Place))])
        {
            Document = document,
            VariesWithSeed = keys.HasDrawn,
        };
        keys.RefuseUnread();
        if (target is { Count: > 1, Behaviour: TargetBehaviour.Tracks or TargetBehaviour.Waypoints })
            throw keys.Fault("target.count", "must be 1 for a target that follows a route");
        if (SteepestRayDeg(scenario) > MostRayDeg)
            throw keys.Fault(
                "camera.view_deg",
                $"is too wide for this tilt, aspect and barrel: the frame must stay within {MostRayDeg}° of level");
        return scenario;
    }

    private static float SteepestRayDeg(Scenario scenario)
    {
        const float Overshoot = 1.5f;
        OpticsSpec optics = scenario.Camera.Optics;
        float across = MathF.Tan(float.DegreesToRadians(optics.ViewDeg / 2)) * (1 + (2 * scenario.Camera.Barrel));
        float up = across * ((1 / optics.PixelAspect) + MathF.Abs(float.DegreesToRadians(optics.RollDeg)));
        float tiltDeg = MathF.Abs(optics.PitchDeg) + MathF.Abs(optics.KnockDeg) + (Overshoot * scenario.Robot.RockDeg);
        return float.RadiansToDegrees(MathF.Atan(up)) + tiltDeg;
    }

    private static void RequireVersion(ScenarioKeys keys, string source)
    {
        const int Newest = ScenarioFile.Version;
        if (!keys.Has("version"))
            throw new InputException($"{source}: needs the line `version = {Newest}` at its top.");
        if (keys.Whole("version", Newest, 1, int.MaxValue) > Newest)
            throw keys.Fault("version", $"is newer than {Newest}, the latest that this release reads. Update biotrack");
    }

    private static LightSpec Light(ScenarioKeys keys)
    {
        LightSpec ideal = RoomSpec.Ideal.Light;
        return new LightSpec(
            keys.Colour("light.colour", ideal.Colour),
            keys.Number("light.level", ideal.Level, 0.05f, 4),
            keys.Number("light.window", ideal.Window, 0, 1),
            keys.Number("light.azimuth_deg", ideal.AzimuthDeg, -360, 360),
            keys.Number("light.elevation_deg", ideal.ElevationDeg, 10, 85),
            keys.Number("light.sill_m", ideal.SillM, 0, 2));
    }

    private static FloorSpec Floor(ScenarioKeys keys)
    {
        FloorSpec ideal = RoomSpec.Ideal.Floor;
        FloorKind kind = keys.Choice("floor.kind", ideal.Kind);
        return new FloorSpec(
            kind,
            keys.ByKind("floor", kind, "colour", key => keys.Colour(key, ideal.Colour)),
            keys.ByKind("floor", kind, "contrast", key => keys.Number(key, ideal.Contrast, 0, 2)),
            keys.ByKind("floor", kind, "pattern_m", key => keys.Number(key, ideal.PatternM, 0.03f, 1)),
            keys.ByKind("floor", kind, "gloss", key => keys.Number(key, ideal.Gloss, 0, 0.6f)),
            keys.Whole("floor.rugs", ideal.Rugs, 0, 3),
            keys.Colour("floor.rug_colour", ideal.RugColour));
    }

    private static WallSpec Walls(ScenarioKeys keys)
    {
        WallSpec ideal = RoomSpec.Ideal.Walls;
        Paint colour = keys.Colour("walls.colour", ideal.Colour);
        return new WallSpec(
            keys.Choice("walls.kind", ideal.Kind),
            colour,
            keys.Number("walls.skirting_m", ideal.SkirtingM, 0, 0.3f),
            keys.Colour("walls.skirting_colour", ideal.SkirtingColour, same: colour));
    }

    private static BoxSpec Boxes(ScenarioKeys keys)
    {
        int least = keys.Whole("boxes.min_per_row", 1, 1, 6);
        return new BoxSpec(
            keys.Whole("boxes.rows", 0, 0, 20),
            least,
            keys.Whole("boxes.max_per_row", Math.Max(least, 2), least, 6),
            new Vector3(
                keys.Number("boxes.length_m", 0.30f, LeastSizeM, 1),
                keys.Number("boxes.width_m", 0.20f, LeastSizeM, 1),
                keys.Number("boxes.height_m", 0.25f, LeastSizeM, 1)),
            keys.Colour("boxes.colour", new Paint(200, 35, 35)));
    }

    private static FurnitureSpec Furnishing(ScenarioKeys keys)
    {
        const int MostOfAKind = 8;
        IEnumerable<(Shape, Paint)> Pieces(Shape shape)
        {
            string name = shape.ToString().ToLowerInvariant();
            int count = keys.Whole($"furniture.{name.TrimEnd('s')}s", 0, 0, MostOfAKind);
            Paint usual = Furniture.UsualColour(shape);

            // The colour is read even for no pieces, so that it is checked.
            return Enumerable.Range(0, Math.Max(1, count))
                .Select(piece => (shape, keys.Colour($"furniture.{name}_colour", usual, piece: piece)))
                .ToArray()[..count];
        }

        Shape[] shapes = [Shape.Fence, Shape.Chair, Shape.Carton, Shape.Books, Shape.Bag, Shape.Bin, Shape.Shoe];
        return new FurnitureSpec([.. shapes.SelectMany(Pieces)]);
    }

    private static RobotSpec Robot(ScenarioKeys keys) => new(
        keys.Number("robot.top_speed_mps", 0.5f, 0.05f, 2),
        keys.Number("robot.turn_limit_dps", 120, 10, 3600),
        keys.Number("robot.motor_lag_ms", 80, 1, 1000),
        keys.Number("robot.dead_band", 0.15f, 0, 0.8f),
        keys.Number("robot.slip", 0.05f, 0, 0.4f),
        keys.Number("robot.motor_mismatch", 0, 0, 0.5f),
        keys.Whole("robot.battery_mv", 7400, 0, 20_000),
        keys.Whole("robot.counts_per_m", 5000, 200, 100_000),
        keys.Number("robot.wheel_spin", 0, 0, 1),
        keys.Number("robot.traction_mps2", 0, 0, 50),
        keys.Number("robot.rock_deg", 0, 0, 5));

    private static CameraSpec Camera(ScenarioKeys keys) => new(
        keys.Number("camera.noise", 3, 0, 50),
        keys.Number("camera.exposure_ms", 10, 0, 50),
        keys.Number("camera.light_drift", 0, 0, 0.9f),
        keys.Number("camera.bad_frames", 0, 0, 1),
        keys.Number("camera.barrel", 0, 0, 0.3f),
        Optics(keys, OpticsSpec.Ideal),
        Sensor(keys, SensorSpec.Ideal),
        new TimingSpec(
            keys.Number("camera.fps", 10, 2, 30),
            keys.Whole("camera.jitter_ms", 0, 0, 100),
            keys.Whole("camera.frame_age_ms", 100, 0, 500),
            keys.Whole("camera.frame_age_error_ms", 0, 0, 100)));

    private static OpticsSpec Optics(ScenarioKeys keys, OpticsSpec ideal) => new(
        keys.Number("camera.pitch_deg", ideal.PitchDeg, -15, 15),
        keys.Number("camera.knock_deg", ideal.KnockDeg, -10, 10),
        keys.Number("camera.roll_deg", ideal.RollDeg, -10, 10),
        keys.Number("camera.height_m", ideal.HeightM, 0.02f, 0.2f),
        keys.Number("camera.ahead_m", ideal.AheadM, -0.06f, 0.06f),
        keys.Number("camera.view_deg", ideal.ViewDeg, 30, 100),
        keys.Number("camera.pixel_aspect", ideal.PixelAspect, 0.75f, 2));

    private static SensorSpec Sensor(ScenarioKeys keys, SensorSpec ideal) => new(
        keys.Flag("camera.auto_exposure", ideal.AutoExposure),
        keys.Number("camera.exposure_level", ideal.ExposureLevel, 30, 220),
        keys.Number("camera.white_balance", ideal.WhiteBalance, 0, 1),
        keys.Number("camera.vignetting", ideal.Vignetting, 0, 0.8f),
        keys.Number("camera.readout_ms", ideal.ReadoutMs, 0, 100),
        keys.Number("camera.saturation", ideal.Saturation, 0, 2));

    private static TargetSpec Target(ScenarioKeys keys)
    {
        TargetShape shape = keys.Choice("target.shape", TargetShape.Block);
        float Size(string name, float usualM) =>
            keys.ByKind("target", shape, name, key => keys.Number(key, usualM, LeastSizeM, 0.2f));
        var sizeM = new Vector3(Size("length_m", 0.12f), Size("width_m", 0.08f), Size("height_m", 0.08f));
        Paint lower = keys.Colour("target.lower_colour", new Paint(235, 195, 30));
        float shortestHideS = keys.Number("target.hide_min_s", 5, 0, 600);
        return new TargetSpec(
            keys.Choice("target.behaviour", TargetBehaviour.Roam),
            keys.Number("target.speed_mps", 0.3f, 0, 2),
            shape,
            shape == TargetShape.Ball ? new Vector3(sizeM.Z) : sizeM,
            lower,
            keys.ByKind("target", shape, "upper_colour", key => keys.Colour(key, new Paint(30, 70, 190), same: lower)),
            keys.Number("target.gloss", 0, 0, 1),
            keys.Number("target.start_distance_m", 2, 0.3f, 10),
            keys.Flag("target.starts_in_sight", true),
            keys.Number("target.cover_within_m", 0, 0, 10),
            keys.Number("target.flee_distance_m", 1, 0.01f, 10),
            keys.Number("target.move_s", 2, 0.1f, 600),
            keys.Number("target.pause_s", 0, 0, 600),
            shortestHideS,
            keys.Number("target.hide_max_s", MathF.Max(shortestHideS, 15), shortestHideS, 600),
            keys.Whole("target.habit_changes_after", 0, 0, 100_000),
            keys.Whole("target.count", 1, 1, 8),
            keys.Flag("target.in_turn", false),
            keys.Choice("target.route", RouteEnd.Loop),
            keys.Number("target.track_unit_m", 0, 0, 1000));
    }

    private static HabitSpec Habits(ScenarioKeys keys)
    {
        HabitTable Table(string name, HabitTable usual) => new(
            keys.Choice($"{name}.fast_crossing", usual.FastCrossing),
            keys.Choice($"{name}.fast_receding", usual.FastReceding),
            keys.Choice($"{name}.slow_crossing", usual.SlowCrossing),
            keys.Choice($"{name}.slow_receding", usual.SlowReceding));
        HabitTable first = Table("habits", new HabitTable(Habit.Through, Habit.Leave, Habit.Stay, Habit.Back));
        return new HabitSpec(
            keys.Number("habits.reliability", 0.85f, 0, 1),
            keys.Number("habits.walk_fraction", 0.5f, 0.1f, 0.9f),
            first,
            Table("habits.later", first));
    }

    private static OthersSpec Others(ScenarioKeys keys) => new(
        keys.Whole("others.decoys", 0, 0, 10),
        keys.Whole("others.small_movers", 0, 0, 10),
        keys.Whole("others.large_movers", 0, 0, 3),
        keys.Number("others.speed_mps", 0.25f, 0, 2),
        keys.Whole("others.look_alikes", 0, 0, 10),
        keys.Whole("others.moving_look_alikes", 0, 0, 10));
}
