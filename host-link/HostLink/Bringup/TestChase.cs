using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Bringup;

/// <summary>One short chase, judged by what the robot reports of it.</summary>
internal static class TestChase
{
    public const string Check = "test chase";

    /// <summary>Time for a whole search, after which a target that keeps still is approached too.</summary>
    public const int LongestS = 30;

    public static Finding Run(RobotClient robot, RecordFeed feed)
    {
        List<int[]> records = [];
        try
        {
            robot.Arm();

            // The first record may have left before the robot was armed.
            feed.Take(1);
            do records.Add(feed.Next());
            while (!IsOver(records));
        }
        finally
        {
            if (!robot.IsLost) robot.Stop();
        }

        return Judge(records);
    }

    public static Finding Judge(List<int[]> records)
    {
        int[] last = records[^1];
        if (last[Field.Mode] == (int)Mode.Captured)
            return new(Check, Verdict.Ok, $"It reached the target in {Seconds(records):F1} s. The robot is ready.");
        if (last[Field.ArmedBy] == (int)ArmedBy.Nobody)
            return new(Check, Verdict.Failed, $"It stopped: {RobotEvent.InWords((StopReason)last[Field.StopReason])}.");
        if (records.Any(record => record[Field.Mode] == (int)Mode.Pursue))
            return new(
                Check, Verdict.Failed,
                $"It pursued something but did not reach it in {LongestS} s. Watch a chase in `biotrack dashboard`.");

        var usual = (Rejection)records.Select(record => record[Field.Rejection]).Where(reason => reason != 0)
            .CountBy(reason => reason).OrderByDescending(reason => reason.Value).FirstOrDefault().Key;
        string cause = usual switch
        {
            Rejection.None => "Nothing had its colours",
            Rejection.Colour or Rejection.SecondColour => "What it saw had too little of its colours",
            Rejection.Shape or Rejection.Position => "What it saw had the wrong size or place",
            _ => "What it saw did not move as a target would",
        };
        return new(Check, Verdict.Failed, $"It never found the target. {cause}. Calibrate again in this light.");
    }

    private static double Seconds(List<int[]> records) =>
        (records[^1][Field.TimeMs] - records[0][Field.TimeMs]) / 1000.0;

    private static bool IsOver(List<int[]> records) => Seconds(records) >= LongestS
        || records[^1][Field.Mode] == (int)Mode.Captured
        || records[^1][Field.ArmedBy] == (int)ArmedBy.Nobody;
}
