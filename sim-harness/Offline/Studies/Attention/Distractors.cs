using BioTrack.VideoTracking.SmallTargets;
using Vector3 = System.Numerics.Vector3;

namespace BioTrack.Studies.Attention;

/// <summary>Spots of the target's size that stand still in space while the observer flies through them.</summary>
internal sealed class Distractors(double forwardSpeed, Random random)
{
    private const int Count = 20;
    private const float NearestMetres = 0.4f, FurthestMetres = 2, AsideMetres = 1.2f, UpMetres = 0.15f;

    private (Vector3 Place, float Luminance)[] spots = [];
    private int flownMs;

    public void Scatter()
    {
        if (forwardSpeed == 0) return;
        flownMs = 0;
        spots = [.. Enumerable.Range(0, Count).Select(_ => (
            new Vector3(
                Between(-AsideMetres, AsideMetres), Between(-UpMetres, UpMetres),
                Between(NearestMetres, FurthestMetres)),
            random.NextSingle()))];
    }

    /// <summary>Flies on for a millisecond, and draws what is still ahead.</summary>
    public void Draw(Plane view)
    {
        float flown = (float)(forwardSpeed * flownMs++ / 1000);
        foreach ((Vector3 place, float luminance) in spots)
        {
            // No view reaches further than 50° aside.
            float ahead = place.Z - flown;
            if (Math.Abs(place.X) > 1.2f * ahead) continue;
            float azimuth = MathF.Atan(place.X / ahead);
            float elevation = MathF.Atan(place.Y / MathF.Sqrt(place.X * place.X + ahead * ahead));
            Scenery.DrawSpot(
                view, (view.Width - 1) / 2.0 + float.RadiansToDegrees(azimuth),
                (view.Height - 1) / 2.0 - float.RadiansToDegrees(elevation), luminance);
        }
    }

    private float Between(float least, float most) => float.Lerp(least, most, random.NextSingle());
}
