using BioTrack.Media;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.VideoTracking.SmallTargets;

/// <summary>The ESTMD at one subsampling, and how clearly it singles out a target.</summary>
internal sealed class ScaleTrial
{
    /// <summary>In samples: how far a target's response moves in a frame, and how far its trail reaches.</summary>
    private const int MostMove = 6, TrailRadius = 5;

    /// <summary>A clear response is this many times as strong as any other, and above rounding and noise.</summary>
    private const float ClearFactor = 2, LeastResponse = 1e-5f;

    private readonly int step;
    private readonly EyeOptics optics;
    private readonly DenseEstmd estmd;
    private TargetDetection last;

    public ScaleTrial(int width, int height, int step, DetectSettings settings)
    {
        double blur = EyeOptics.UsualBlur(step);
        (this.step, optics) = (step, new EyeOptics(new Sampling(width, step, blur), new Sampling(height, step, blur)));
        estmd = new DenseEstmd(optics.View.Width, optics.View.Height, settings.Timing, settings.Polarity);
    }

    /// <summary>
    /// Goes on through some frames. Gives the fraction with a clear target, and by how much it stood out: a root,
    /// because responses go with the square of contrast and a few frames would outweigh the rest.
    /// </summary>
    public (int Step, double Clear, double Strength) Run(RgbImage[] images)
    {
        (double clear, double strength) = (0, 0);
        foreach (RgbImage image in images)
        {
            TargetDetection peak = estmd.Step(optics.Look(image)) ?? default;
            bool follows = double.Hypot(peak.X - last.X, peak.Y - last.Y) <= MostMove;
            last = peak;
            if (!follows || peak.Response < LeastResponse) continue;
            float rival = estmd.Response.MaximumAwayFrom((int)peak.X, (int)peak.Y, TrailRadius);
            if (peak.Response > ClearFactor * rival) clear++;
            strength += Math.Sqrt(peak.Response - rival);
        }

        return (step, clear / images.Length, strength);
    }
}
