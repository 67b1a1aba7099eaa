using BioTrack.Core.Telemetry;

namespace BioTrack.HostLink.Bringup;

/// <summary>One wheel as a first-order lag behind a dead band, fitted to the telemetry of a step in duty.</summary>
/// <param name="FullSpeedCps">Encoder counts a second at full duty.</param>
/// <param name="Misfit">The residual of the counts in each tick, as a fraction of those counts.</param>
internal sealed record MotorModelFit(double FullSpeedCps, int LagMs, double Misfit)
{
    private const int LeastLagMs = 10, MostLagMs = 500, LagStepMs = 2;

    /// <param name="records">Consecutive, and starting at rest.</param>
    public static MotorModelFit From(int[][] records, Side side, int deadBandPermille)
    {
        int count = side == Side.Left ? Field.LeftCount : Field.RightCount;
        double[] measured = [.. records.Zip(records[1..], (before, after) => (double)(after[count] - before[count]))];
        return Enumerable.Range(0, ((MostLagMs - LeastLagMs) / LagStepMs) + 1).Select(index =>
        {
            // For a given lag the counts are linear in the speed, which least squares then gives at once.
            int lagMs = LeastLagMs + (index * LagStepMs);
            double[] unit = [.. Travel(records, side, deadBandPermille, lagMs)];
            double speed = Dot(unit, measured) / Math.Max(Dot(unit, unit), double.Epsilon);
            double[] residual = [.. measured.Zip(unit, (counts, model) => counts - (speed * model))];
            double misfit = Math.Sqrt(Dot(residual, residual) / Math.Max(Dot(measured, measured), 1));
            return new MotorModelFit(speed, lagMs, misfit);
        }).MinBy(fit => fit.Misfit)!;
    }

    private static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();

    /// <summary>How far a wheel whose full speed is 1 a second goes from each record to the next.</summary>
    private static IEnumerable<double> Travel(int[][] records, Side side, int deadBandPermille, int lagMs)
    {
        double speed = 0, wanted = 0;
        double Advance(double ms)
        {
            double change = (wanted - speed) * (1 - Math.Exp(-ms / lagMs));
            speed += change;
            return ((wanted * ms) - (change * lagMs)) / 1000;
        }

        foreach ((int[] record, int[] next) in records.Zip(records[1..]))
        {
            // A tick's duty reaches the motor as the tick ends, and the next record says when that was.
            int periodMs = next[Field.TimeMs] - record[Field.TimeMs];
            int delayMs = Math.Min(next[Field.LastTickMs], periodMs);
            int duty = record[side == Side.Left ? Field.LeftDuty : Field.RightDuty];
            double before = Advance(delayMs);
            wanted = Math.Sign(duty) * Math.Max(0.0, Math.Abs(duty) - deadBandPermille) / (1000 - deadBandPermille);
            yield return before + Advance(periodMs - delayMs);
        }
    }
}
