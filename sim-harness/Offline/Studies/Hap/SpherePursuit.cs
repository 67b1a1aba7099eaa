using System.Numerics;
using BioTrack.Core.Estimation.Target;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies.Hap;

/// <summary>
/// The paper's visual pursuit simulator: one black sphere chases another, which vanishes for a while.
/// </summary>
/// <param name="WithRate">The robot's filter, on bearing and rate, in place of equation 4's decay to zero.</param>
internal sealed record SpherePursuit(int Seed, int HiddenFrames, bool WithRate)
{
    private const int Frames = 100, FramesPerSecond = 30;
    private const float StartCm = 75, PursuerCm = 80f / FramesPerSecond, EvaderCm = 60f / FramesPerSecond;
    private const float MostTurnRadians = MathF.PI / 2 / FramesPerSecond, HalfViewRadians = MathF.PI / 6;

    // The paper gives none of these.
    private const int VanishFrame = 20, Black = 0, White = 0xFFFFFF;
    private const float RadiusCm = 4, CaptureCm = 20, PixelsPerRadian = 300;
    private const float SwerveChance = 0.1f, MostSwerveRadians = MathF.PI / 4;

    /// <summary>Equation 4's a: the fraction of the bearing that is left after a frame of steering.</summary>
    private const float Decay = 0.7f;

    /// <summary>Whether the tracker is on the evader after 100 frames, or on catching it.</summary>
    public bool Regains(FilterTuning tuning)
    {
        var random = new Random(Seed);
        (Vector2 offset, float course, float heading) = (new Vector2(StartCm, 0), 0, 0);
        float window = 2 * RadiusPixels(offset);
        var meanShift = new HistogramMeanShift(ViewOf(0, RadiusPixels(offset)), new Box(0, 0, window, window));
        HapFilter filter = tuning.NewFilter(0, WithRate);
        for (int frame = 1; ; frame++)
        {
            float turn = Math.Clamp((1 - Decay) * filter.Value / PixelsPerRadian, -MostTurnRadians, MostTurnRadians);
            if (random.NextSingle() < SwerveChance) course += (2 * random.NextSingle() - 1) * MostSwerveRadians;
            heading += turn;
            offset += EvaderCm * Direction(course) - PursuerCm * Direction(heading);
            if (tuning.Noise is not null) Predict(filter, turn);

            float bearing =
                float.Ieee754Remainder(MathF.Atan2(offset.Y, offset.X) - heading, MathF.Tau) * PixelsPerRadian;
            bool hidden = frame >= VanishFrame && frame < VanishFrame + HiddenFrames;
            ColourField view = ViewOf(bearing, hidden ? 0 : RadiusPixels(offset));
            (Vector2 found, float resemblance) = meanShift.Seek(view, new Vector2(filter.Value, 0));
            tuning.Correct(filter, found.X, resemblance);
            if (frame == Frames || offset.Length() <= CaptureCm) return view(found.X, 0) == Black;
        }
    }

    private static Vector2 Direction(float radians) => new(MathF.Cos(radians), MathF.Sin(radians));

    private static float RadiusPixels(Vector2 offset) => PixelsPerRadian * MathF.Atan(RadiusCm / offset.Length());

    private static ColourField ViewOf(float centre, float radius) => (x, y) =>
        Math.Abs(x) < HalfViewRadians * PixelsPerRadian && (x - centre) * (x - centre) + y * y < radius * radius
            ? Black
            : White;

    private void Predict(HapFilter filter, float turnRadians)
    {
        if (WithRate)
        {
            filter.Predict(1, FilterTuning.ProcessNoise);
            filter.Value -= turnRadians * PixelsPerRadian;
            return;
        }

        // Equations 12 and 13.
        filter.Value *= Decay;
        filter.Variance = Decay * Decay * filter.Variance + FilterTuning.ProcessNoise;
    }
}
