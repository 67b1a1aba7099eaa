using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Bringup;

/// <summary>What a person saw when one wheel was ordered forwards.</summary>
internal enum ObservedMotion { Forwards, Backwards, OtherWheel, Nothing, Again }

/// <summary>
/// Finds which way each motor and encoder is wired. That takes a person: a motor and its encoder that are both crossed
/// look, from inside, like a pair that is right.
/// </summary>
internal sealed class WheelCheck(WheelDriver rig, RobotClient robot, Func<Side, ObservedMotion> observer)
{
    /// <summary>Far fewer than a spin gives with the coarsest encoder that the settings allow.</summary>
    private const int LeastCounts = 10;

    public IEnumerable<Finding> Run()
    {
        bool sound = true;
        foreach (Finding finding in Enum.GetValues<Side>().SelectMany(Examine))
        {
            sound &= finding.Verdict is Verdict.Ok or Verdict.Mended;
            yield return finding;
        }

        yield return sound ? DeadBand() : new Finding("dead band", Verdict.Skipped, "It needs both wheels.");
    }

    private IEnumerable<Finding> Examine(Side side)
    {
        int[] counts;
        ObservedMotion observed;
        do counts = rig.Spin(side);
        while ((observed = observer(side)) == ObservedMotion.Again);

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
        if (rig.FindDeadBands() is not [int left, int right])
            return new("dead band", Verdict.Failed, "A wheel does not start at 60% duty. Check that it turns freely.");

        // The higher, so that the slowest order moves both.
        int found = Math.Max(left, right);
        string detail = $"The wheels start above {left / 10}% and {right / 10}% duty.";
        return Math.Abs(found - robot.ReadSettings()[Setting.DeadBandPermille]) <= WheelDriver.DutyStep
            ? new("dead band", Verdict.Ok, detail)
            : Correct("dead band", Setting.DeadBandPermille, found, detail);
    }
}
