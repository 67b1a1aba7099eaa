using BioTrack.Core.Common;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>
/// The true pinhole and its mounting. Directions are X ahead of the robot, Y left and Z up; angles are radians.
/// </summary>
/// <param name="Pitch">Downwards.</param>
/// <param name="Roll">The right side upwards.</param>
internal readonly record struct Pinhole(
    float FocalXPx, float FocalYPx, float Pitch, float Roll, float HeightM, float AheadM)
{
    private const float Centre = FrameFormat.Width / 2;

    public float HalfAngle => MathF.Atan(Centre / FocalXPx);

    /// <summary>In the middle column, in pixels from the top edge, while the robot is at rest.</summary>
    public float HorizonRow => Centre - (FocalYPx * MathF.Tan(Pitch) / MathF.Cos(Roll));

    public static Pinhole Of(OpticsSpec optics)
    {
        float focalPx = Centre / MathF.Tan(float.DegreesToRadians(optics.ViewDeg) / 2);
        return new Pinhole(
            focalPx,
            focalPx * optics.PixelAspect,
            float.DegreesToRadians(optics.PitchDeg + optics.KnockDeg),
            float.DegreesToRadians(optics.RollDeg),
            optics.HeightM,
            optics.AheadM);
    }

    public (Vector3 Forward, Vector3 Left, Vector3 Up) Axes()
    {
        ((float sinPitch, float cosPitch), (float sinRoll, float cosRoll)) = (MathF.SinCos(Pitch), MathF.SinCos(Roll));
        var upright = new Vector3(sinPitch, 0, cosPitch);
        return (
            new Vector3(cosPitch, 0, -sinPitch),
            (Vector3.UnitY * cosRoll) - (upright * sinRoll),
            (upright * cosRoll) + (Vector3.UnitY * sinRoll));
    }

    /// <summary>The pixel, from the top left corner, of a point measured from the floor under the axle.</summary>
    public Vector2 Project(Vector3 pointM)
    {
        (Vector3 forward, Vector3 left, Vector3 up) = Axes();
        Vector3 ray = pointM - new Vector3(AheadM, 0, HeightM);
        var offset = new Vector2(FocalXPx * Vector3.Dot(ray, left), FocalYPx * Vector3.Dot(ray, up));
        return new Vector2(Centre) - (offset / Vector3.Dot(ray, forward));
    }
}
