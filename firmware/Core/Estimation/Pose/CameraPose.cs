using BioTrack.Core.Common;

namespace BioTrack.Core.Estimation.Pose;

/// <summary>Where the robot was when the frame was taken. Everything seen is placed from here.</summary>
internal sealed class CameraPose
{
    public float X, Y, Heading, Cos = 1, Sin;

    /// <summary>The frame's age, and the time and the turn since the frame before.</summary>
    public float AgeS, Seconds, Turn;

    /// <summary>How far the robot moved between the two frames.</summary>
    public float TravelM;

    private float _travelSinceM;

    public void Reset() => X = Y = Heading = AgeS = _travelSinceM = 0;

    public void Update(Odometry odometry, int frameAgeMs)
    {
        float ageS = frameAgeMs * 0.001f, share = Scalar.Clamp(ageS / odometry.Seconds, 0, 3);
        float heading = Angle.Wrap(odometry.Heading - (odometry.Turn * share)), backM = odometry.TravelM * share;
        Seconds = Scalar.Max(odometry.Seconds - ageS + AgeS, 0.001f);
        AgeS = ageS;
        Turn = Angle.Wrap(heading - Heading);
        Heading = heading;
        Cos = Angle.Cos(heading);
        Sin = Angle.Sin(heading);
        X = odometry.X - (backM * 0.5f * (Cos + odometry.Cos));
        Y = odometry.Y - (backM * 0.5f * (Sin + odometry.Sin));
        TravelM = odometry.TravelM - backM + _travelSinceM;
        _travelSinceM = backM;
    }

    public void Rotate(float angle)
    {
        Turn += angle;
        Heading = Angle.Wrap(Heading + angle);
        float cos = Cos;
        Cos -= angle * Sin;
        Sin += angle * cos;
    }
}
