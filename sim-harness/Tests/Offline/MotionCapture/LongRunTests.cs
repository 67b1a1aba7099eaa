using System.Numerics;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.MotionCapture.Scoring;

namespace BioTrack.Sim.Tests.Offline.MotionCapture;

/// <summary>A log as a lab leaves it: on Unix time, with ticks lost, armed twice, and recorded only in part.</summary>
public sealed class LongRunTests : IDisposable
{
    private const int Ticks = 6000, FirstArmed = 50, SecondArmed = 3000, FirstTracked = 2500, LastTracked = 3500;
    private const double ClockS = 77.73;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Headings_hold_across_a_second_arming_and_lost_ticks()
    {
        var poses = Wander();
        WriteLog(poses);
        int[] tracked = [.. Enumerable.Range(FirstTracked, LastTracked - FirstTracked)];
        Tracklet Tracked(int id, Func<int, Complex> place) =>
            new(id, [.. tracked.Select(tick => ClockS + tick / 10.0)], [.. tracked.Select(place)]);
        List<Tracklet> tracklets =
            [Tracked(0, tick => Complex.FromPolarCoordinates(30, tick / 900.0)),
                Tracked(1, tick => poses[tick].Position)];
        using var log = LogReader.Open(folder["run.mcap"]);

        var scorer = new RunScorer(LoggedRun.Read(log), tracklets, "tracks", new ScoreOptions());

        Assert.Equal(ClockS, scorer.Score.OffsetS, tolerance: 0.011);
        Assert.Equal((Ticks - FirstArmed) / 10.0, scorer.Score.TimeS, tolerance: 0.011);
        Assert.InRange(scorer.Score.TicksScored, tracked.Length - 22, tracked.Length - 20);
        Assert.Contains("may be missed", Assert.Single(scorer.Score.Warnings));
        Assert.All(scorer.Entries().OfType<TruthEntry>(), truth => Assert.InRange(
            Math.IEEERemainder(truth.Robot.HeadingDeg - double.RadiansToDegrees(
                poses[(int)Math.Round(10 * log.SecondsTo(truth))].Heading), 360),
            -2, 2));
    }

    private static List<(Complex Position, double Heading)> Wander()
    {
        var random = new Random(1);
        List<(Complex Position, double Heading)> poses = [(0, 1)];
        for ((double stepM, double turn) = (0, 0); poses.Count < Ticks;)
        {
            if (poses.Count % 15 == 0)
                (stepM, turn) = (0.02 + 0.03 * random.NextDouble(), 0.3 * (random.NextDouble() - 0.5));
            poses.Add((poses[^1].Position + Complex.FromPolarCoordinates(stepM, poses[^1].Heading + turn / 2),
                poses[^1].Heading + turn));
        }

        return poses;
    }

    private void WriteLog(List<(Complex Position, double Heading)> poses)
    {
        using var log = LogWriter.Create(folder["run.mcap"], new LogHeader("record", "lab", LogHeader.OwnVersion));
        foreach (int tick in Enumerable.Range(0, Ticks).Where(tick => tick is < 2700 or >= 2720))
        {
            var origin = poses[tick >= SecondArmed ? SecondArmed : tick >= FirstArmed ? FirstArmed : 0];
            Complex place = (poses[tick].Position - origin.Position) * Complex.FromPolarCoordinates(1, -origin.Heading);
            int[] values = new int[Field.Count];
            values[Field.Orders] = tick is FirstArmed or SecondArmed ? Orders.Armed : 0;
            Put(Field.X, place.Real);
            Put(Field.Y, place.Imaginary);
            Put(Field.Heading, Math.IEEERemainder(double.RadiansToDegrees(poses[tick].Heading - origin.Heading), 360));
            long timeNs = 1_700_000_000 * LogEntry.NsPerS + tick * 100 * LogEntry.NsPerMs;
            log.Write(new TickEntry(tick, values) { TimeNs = timeNs });

            void Put(int field, double value) => values[field] = (int)Math.Round(value / TickJson.InUnits(field, 1));
        }
    }
}
