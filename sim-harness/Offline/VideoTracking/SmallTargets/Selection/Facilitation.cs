using System.Numerics;
using System.Runtime.CompilerServices;
using BioTrack.VideoTracking.SmallTargets.Detection;

namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>Section 3.4 and table 2: gain builds up just ahead of the target, and fades elsewhere.</summary>
internal sealed class Facilitation(int width, int height, Timing timing, float threshold = GainField.PaperThreshold)
    : GainField(width, height, threshold)
{
    private const double KernelWidthPixels = 7, GainLagMs = 200, MotionLagMs = 40;
    private const int KernelReach = 9, AheadPixels = 2;

    private static readonly float[] Kernel = [.. Enumerable.Range(-KernelReach, 2 * KernelReach + 1)
        .Select(i => (float)Math.Exp(-Math.Pow(i * EyeOptics.SigmasPerWidth / KernelWidthPixels, 2) / 2))];

    private readonly float gainRate = timing.RateOfLag(GainLagMs), motionRate = timing.RateOfLag(MotionLagMs);
    private readonly Plane delayed = new(width, height);

    public override TargetDetection? Update(Plane response)
    {
        TargetDetection? target = base.Update(response);
        Fade(response);
        if (target is not TargetDetection seen) return null;

        (int x, int y) = ((int)seen.X, (int)seen.Y);
        Boost(x + AheadPixels * Direction(response, x, y, 1, 0), y + AheadPixels * Direction(response, x, y, 0, 1));
        return seen;
    }

    public override void Recentre(double pixels)
    {
        int shift = Math.Clamp((int)Math.Round(pixels), -Gain.Width, Gain.Width), kept = Gain.Width - Math.Abs(shift);
        for (int y = 0; y < Gain.Height; y++)
        {
            Span<float> row = Gain.Row(y);
            row.Slice(Math.Max(0, shift), kept).CopyTo(row[Math.Max(0, -shift)..]);
            row.Slice(shift > 0 ? kept : 0, Math.Abs(shift)).Fill(1);
        }

        delayed.Clear();
    }

    /// <summary>The sign of the two Reichardt detectors that join a pixel to its neighbours along one axis.</summary>
    private int Direction(Plane response, int x, int y, int stepX, int stepY)
    {
        (int x0, int y0) = (Math.Max(0, x - stepX), Math.Max(0, y - stepY));
        (int x1, int y1) = (Math.Min(Gain.Width - 1, x + stepX), Math.Min(Gain.Height - 1, y + stepY));
        return Math.Sign(response[x, y] * (delayed[x0, y0] - delayed[x1, y1])
            + delayed[x, y] * (response[x1, y1] - response[x0, y0]));
    }

    [MethodImpl(Jit.Hot)]
    private void Fade(Plane response)
    {
        // Short of zero, because denormal numbers are slow.
        Vector<float> least = new(1e-20f), one = Vector<float>.One, fading = new(gainRate), following = new(motionRate);
        for (int y = 0; y < response.Height; y++)
        {
            VectorRow gains = Gain.Vectors(y), lagged = delayed.Vectors(y), input = response.Vectors(y);
            for (nint x = 0, end = response.Width; x < end; x += VectorRow.Step)
            {
                gains[x] += (one - gains[x]) * fading;
                lagged[x] += (input[x] + least - lagged[x]) * following;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Boost(int centreX, int centreY)
    {
        (int left, int top) = (centreX - KernelReach, centreY - KernelReach);
        for (int y = Math.Max(0, top); y < Math.Min(Gain.Height, top + Kernel.Length); y++)
        {
            Span<float> row = Gain.Row(y);
            float peak = gainRate * (FullGain - 1) * Kernel[y - top];
            for (int x = Math.Max(0, left); x < Math.Min(row.Length, left + Kernel.Length); x++)
                row[x] += peak * Kernel[x - left];
        }
    }
}
