using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.MotionCapture.Tables;

/// <summary>Writes estimates in the columns of Braid's kalman_estimates.csv: metres and seconds.</summary>
internal sealed class EstimatesCsv
{
    private const string Header = "obj_id,frame,timestamp,x,y,z,xvel,yvel,zvel,P00,P01,P02,P11,P12,P22,P33,P44,P55";
    private const string AxisHeader = ",axis_x,axis_y,axis_z";

    private readonly TextWriter writer;
    private readonly double framesPerSecond;
    private readonly bool bodyAxis;
    private (long Frame, double Seconds) clock;

    /// <param name="clock">A frame and its time, from which to time estimates until one has a timestamp.</param>
    public EstimatesCsv(
        TextWriter writer, double framesPerSecond, bool bodyAxis, (long Frame, double Seconds) clock = default)
    {
        (this.writer, this.framesPerSecond, this.bodyAxis, this.clock) = (writer, framesPerSecond, bodyAxis, clock);
        writer.WriteLine(bodyAxis ? Header + AxisHeader : Header);
    }

    public long Rows { get; private set; }

    public void Write(IEnumerable<TrackEstimate> estimates)
    {
        foreach (TrackEstimate estimate in estimates) Write(estimate);
        writer.Flush();
    }

    private void Write(TrackEstimate estimate)
    {
        if (double.IsFinite(estimate.Timestamp)) clock = (estimate.Frame, estimate.Timestamp);
        double seconds = clock.Seconds + (estimate.Frame - clock.Frame) / framesPerSecond;
        Mat3 p = estimate.State.Position.Covariance;
        Mat3 v = estimate.State.VelocityCovariance * (framesPerSecond * framesPerSecond);

        writer.Write($"{estimate.ObjectId},{estimate.Frame},{seconds:F6},{Cells(estimate.Position)},");
        writer.Write($"{Cells(estimate.State.Velocity * framesPerSecond)},");
        writer.Write($"{p.X.X:G6},{p.X.Y:G6},{p.X.Z:G6},{p.Y.Y:G6},{p.Y.Z:G6},{p.Z.Z:G6},");
        writer.Write($"{v.X.X:G6},{v.Y.Y:G6},{v.Z.Z:G6}");
        if (bodyAxis) writer.Write(estimate.BodyAxis is Vec3 axis ? $",{Cells(axis)}" : ",NaN,NaN,NaN");
        writer.WriteLine();
        Rows++;
    }

    private static string Cells(Vec3 v) => $"{v.X:F6},{v.Y:F6},{v.Z:F6}";
}
