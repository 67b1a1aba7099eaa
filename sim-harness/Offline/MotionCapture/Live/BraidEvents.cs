using System.Text;
using System.Text.Json;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.MotionCapture.Tracking;

namespace BioTrack.MotionCapture.Live;

/// <summary>The server-sent events of Braid's model server for one frame, in version 3 of its pose API.</summary>
/// <param name="TimestampS">The frame's Unix time.</param>
/// <param name="LatencyS">From then until now.</param>
internal sealed record BraidEvents(long Frame, double? TimestampS, double? LatencyS)
{
    private const int Version = 3;

    /// <summary>The first event that each client gets.</summary>
    public static byte[] Calibration(CameraRig rig) =>
        new BraidEvents(0, null, null).Event("CalibrationFlydraXml", CalibrationXml.ToText(rig));

    public byte[] Birth(TrackEstimate estimate, double framesPerSecond) =>
        Event("Birth", Row(estimate, framesPerSecond));

    public byte[] Update(TrackEstimate estimate, double framesPerSecond) =>
        Event("Update", Row(estimate, framesPerSecond));

    public byte[] Death(int objectId) => Event("Death", objectId);

    public byte[] EndOfFrame() => Event("EndOfFrame", Frame);

    private byte[] Event(string kind, object content)
    {
        var msg = new Dictionary<string, object> { [kind] = content };
        string json = JsonSerializer.Serialize(
            new { v = Version, msg, latency = LatencyS, synced_frame = Frame, trigger_timestamp = TimestampS });
        return Encoding.UTF8.GetBytes($"event: braid\ndata: {json}\n\n");
    }

    private static object Row(TrackEstimate estimate, double framesPerSecond)
    {
        (Vec3 position, Vec3 velocity) = (estimate.Position, estimate.State.Velocity * framesPerSecond);
        Mat3 p = estimate.State.Position.Covariance;
        Mat3 v = estimate.State.VelocityCovariance * (framesPerSecond * framesPerSecond);
        return new
        {
            obj_id = estimate.ObjectId,
            frame = estimate.Frame,
            x = position.X,
            y = position.Y,
            z = position.Z,
            xvel = velocity.X,
            yvel = velocity.Y,
            zvel = velocity.Z,
            P00 = p.X.X,
            P01 = p.X.Y,
            P02 = p.X.Z,
            P11 = p.Y.Y,
            P12 = p.Y.Z,
            P22 = p.Z.Z,
            P33 = v.X.X,
            P44 = v.Y.Y,
            P55 = v.Z.Z,
        };
    }
}
