using BioTrack.VideoTracking.SmallTargets;
using Vector3 = System.Numerics.Vector3;

namespace BioTrack.Studies.Attention;

/// <summary>Spots of the target's size that stand still in space while the observer flies through them.</summary>
internal sealed class Distractors(Treatment treatment, SpotPainter painter, Random random)
{
    private const int Count = 20;
    private const float NearestMetres = 0.4f, FurthestMetres = 2, AsideMetres = 1.2f, UpMetres = 0.15f;

    private readonly double focalPixels = treatment.FocalPixels;
    private (Vector3 Place, float Luminance)[] spots = [];
    private int flownMs;

    public void Scatter()
    {
        if (treatment.ForwardSpeed == 0) return;
        flownMs = 0;
        spots = [.. Enumerable.Range(0, Count).Select(_ => (PlaceInView(), random.NextSingle()))];
    }

    /// <summary>Flies on for a millisecond, and draws what is still ahead.</summary>
    public void Draw(Plane view)
    {
        float flown = (float)(treatment.ForwardSpeed * flownMs++ / 1000);
        foreach ((Vector3 place, float luminance) in spots)
        {
            if (place.Z <= flown) continue;
            double scale = focalPixels / (place.Z - flown);
            painter.Draw(
                view, (view.Width - 1) / 2.0 + scale * place.X, (view.Height - 1) / 2.0 - scale * place.Y, luminance);
        }
    }

    /// <summary>The further aside a spot is, the further ahead it must be to start in view.</summary>
    private Vector3 PlaceInView()
    {
        float aside = Between(-AsideMetres, AsideMetres);
        float nearest = Math.Max(NearestMetres, Math.Abs(aside) / (float)(treatment.Width / 2.0 / focalPixels));
        return new Vector3(aside, Between(-UpMetres, UpMetres), Between(nearest, FurthestMetres));
    }

    private float Between(float least, float most) => float.Lerp(least, most, random.NextSingle());
}
