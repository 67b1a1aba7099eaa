using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Bringup;

/// <summary>
/// Finds how each motor and encoder is wired, and how the wheels respond. The wiring takes a person: a motor and its
/// encoder that are both crossed look, from inside, like a pair that is right.
/// </summary>
internal sealed class WheelCheck(WheelDriver wheels, RobotClient robot)
{
    /// <summary>Far fewer than a spin gives with the coarsest encoder that the settings allow.</summary>
    private const int LeastCounts = 10;

    /// <summary>A step that the model fits worse than this met a wall, or its encoder drops counts.</summary>
    private const double MostMisfit = 0.2;

    /// <summary>A setting this near to what was measured is left as it is.</summary>
    private const double SpeedTolerance = 0.03, LagTolerance = 0.15;

    /// <summary>The stronger wheel may be this many times as fast as the weaker.</summary>
    private const double MostImbalance = 1.4;

    public IEnumerable<Finding> FindWiring(IBuilder builder) =>
        Enum.GetValues<Side>().SelectMany(side => Examine(side, builder));

    /// <summary>Measures the dead band, and then the gain and the lag. The wiring must be right.</summary>
    public IEnumerable<Finding> Measure()
    {
        Finding deadBand = DeadBand();
        yield return deadBand;
        if (deadBand.Verdict != Verdict.Failed) yield return Response();
    }

    private IEnumerable<Finding> Examine(Side side, IBuilder builder)
    {
        int[] counts;
        ObservedMotion observed;
        do counts = wheels.Spin(side);
        while ((observed = builder.WatchWheel(side)) == ObservedMotion.Again);

        string name = side == Side.Left ? "left" : "right", motor = $"{name} motor", encoder = $"{name} encoder";
        yield return observed switch
        {
            ObservedMotion.Forwards => new(motor, Verdict.Ok, "It turns forwards."),
            ObservedMotion.Backwards => Reverse(motor, Setting.LeftMotorReversed + (int)side, "It turned backwards."),
            ObservedMotion.OtherWheel => new(motor, Verdict.Failed, "The other wheel turned. Swap the motor cables."),
            _ => new(motor, Verdict.Failed, "It did not turn. Check VM, its wires, and that STBY goes high."),
        };

        (int own, int other) = (counts[(int)side], counts[1 - (int)side]);
        yield return observed is not (ObservedMotion.Forwards or ObservedMotion.Backwards)
            ? new(encoder, Verdict.Skipped, "It needs its motor.")
            : Math.Abs(other) > Math.Max(LeastCounts, Math.Abs(own))
            ? new(encoder, Verdict.Failed, "The other encoder counted. Exchange the encoders' cables.")
            : Math.Abs(own) < LeastCounts
            ? new(encoder, Verdict.Failed, "It did not count. Check its supply, both its signals and their pull-ups.")
            : own > 0 == (observed == ObservedMotion.Forwards)
            ? new(encoder, Verdict.Ok, "It counts up as the wheel turns forwards.")
            : Reverse(encoder, Setting.LeftEncoderReversed + (int)side, "It counted the wrong way.");
    }

    private Finding Reverse(string check, int setting, string why) =>
        Correct(check, setting, 1 - robot.ReadSettings()[setting], why);

    private Finding Correct(string check, int setting, int value, string why)
    {
        robot.Set(setting, value);
        return new Finding(check, Verdict.Mended, $"{why} Set {SettingTable.Describe(setting).Name} = {value}.");
    }

    private Finding DeadBand()
    {
        if (wheels.FindDeadBands() is not [int left, int right])
            return new("dead band", Verdict.Failed, "A wheel does not start at 60% duty. Check that it turns freely.");

        // The higher, so that the slowest order moves both.
        int found = Math.Max(left, right);
        string detail = $"The wheels start above {left / 10}% and {right / 10}% duty.";
        return Math.Abs(found - robot.ReadSettings()[Setting.DeadBandPermille]) <= WheelDriver.DutyStep
            ? new("dead band", Verdict.Ok, detail)
            : Correct("dead band", Setting.DeadBandPermille, found, detail);
    }

    private Finding Response()
    {
        const string Check = "wheel response";
        int[] settings = robot.ReadSettings();
        int deadBand = settings[Setting.DeadBandPermille];
        MotorModelFit[] Fit(int[][] records) =>
            [.. Enum.GetValues<Side>().Select(side => MotorModelFit.From(records, side, deadBand))];

        // There and back leaves the robot where it was, and one of the two is likely to have had room.
        MotorModelFit[] fits = ((int[])[1, -1]).Select(sign => Fit(wheels.Step(sign)))
            .MinBy(both => both.Max(fit => fit.FullSpeedCps > 0 ? fit.Misfit : 1))!;
        if (fits.Any(fit => fit.Misfit > MostMisfit || fit.FullSpeedCps <= 0))
            return new(Check, Verdict.Failed, "A wheel runs unevenly. Give the robot room, and check its encoders.");

        double[] speeds = [.. fits.Select(fit => fit.FullSpeedCps * 1000 / settings[Setting.CountsPerMetre])];
        string detail = $"At full duty they would run at {speeds[0]:F0} and {speeds[1]:F0} mm/s, "
            + $"with lags of {fits[0].LagMs} and {fits[1].LagMs} ms.";
        if (speeds.Max() > MostImbalance * speeds.Min())
            return new(Check, Verdict.Failed, $"{detail} Check that the slower turns freely.");
        SettingInfo range = SettingTable.Describe(Setting.FullSpeedMmps);
        if (speeds.Average() < range.Min || speeds.Average() > range.Max)
            return new(Check, Verdict.Failed, $"{detail} Check drive.counts_per_m.");

        (int Setting, double Value, double Tolerance)[] measured =
        [
            (Setting.FullSpeedMmps, speeds.Average(), SpeedTolerance),
            (Setting.MotorLagMs, fits.Average(fit => fit.LagMs), LagTolerance),
        ];
        (int Setting, int Value)[] changes =
        [
            .. measured.Where(one => one.Setting < settings.Length)
                .Where(one => Math.Abs(one.Value - settings[one.Setting]) > one.Tolerance * one.Value)
                .Select(one => (one.Setting, (int)Math.Round(one.Value))),
        ];
        if (changes.Length == 0) return new(Check, Verdict.Ok, detail);
        robot.SetAll(changes);
        IEnumerable<string> set = changes.Select(one => $"{SettingTable.Describe(one.Setting).Name} = {one.Value}");
        return new(Check, Verdict.Mended, $"{detail} Set {string.Join(" and ", set)}.");
    }
}
