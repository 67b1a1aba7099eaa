using System.Numerics;
using BioTrack.VideoTracking.Boxes;
using MathNet.Numerics.Distributions;

namespace BioTrack.Studies.Hap;

/// <summary>
/// The paper's artificial video: a grey square crosses a white frame, behind a rectangle of grey noise.
/// </summary>
internal sealed class SquareClip
{
    public const float TargetPixels = 80, UsualSpeedPixels = 20;

    private const float FramePixels = 800, OccluderHeightPixels = 300;
    private const int White = 0xFFFFFF, Grey = 127, GreyToColour = 0x010101, NoiseSide = 512;

    // The paper says only that the square makes random turns.
    private const float TurnChance = 0.1f, MostTurnRadians = MathF.PI / 9, MostVeerRadians = MathF.PI / 6;

    private static readonly byte[] Noise = [.. Normal.Samples(new Random(0), Grey, Grey)
        .Take(NoiseSide * NoiseSide).Select(level => (byte)Math.Clamp(level, 0, byte.MaxValue))];

    private readonly Vector2[] path;
    private readonly float occluderPixels;
    private readonly int noiseShift;

    /// <param name="headingRadians">The first heading. 0 is straight across the occluder.</param>
    public SquareClip(int seed, float occluderPixels, float speedPixels = UsualSpeedPixels, float headingRadians = 0)
    {
        var random = new Random(seed);
        (this.occluderPixels, noiseShift) = (occluderPixels, random.Next(Noise.Length));
        List<Vector2> places = [new(TargetPixels / 2, 0)];
        while (places[^1].X + speedPixels < FramePixels - TargetPixels / 2)
        {
            if (random.NextSingle() < TurnChance) headingRadians += (2 * random.NextSingle() - 1) * MostTurnRadians;
            headingRadians = Math.Clamp(headingRadians, -MostVeerRadians, MostVeerRadians);
            places.Add(places[^1] + speedPixels * new Vector2(MathF.Cos(headingRadians), MathF.Sin(headingRadians)));
        }

        // The path is raised to pass behind the middle of the occluder, so that no clip goes round it.
        float rise = FramePixels / 2 - places.First(place => place.X >= FramePixels / 2).Y;
        path = [.. places.Select(place => place with { Y = place.Y + rise })];
        Clip = new Clip(path.Select(ViewOf), new Box(path[0].X, path[0].Y, TargetPixels, TargetPixels));
    }

    public Clip Clip { get; }

    /// <summary>A success is a tracker whose centre is on the square in the last frame.</summary>
    public (bool Success, double MeanErrorPixels) Track(FilterTuning tuning)
    {
        var tracker = new FilteredMeanShift(ViewOf(path[0]), Clip.Target, tuning);
        double errors = 0;
        foreach (Vector2 place in path.Skip(1))
        {
            tracker.Track(ViewOf(place));
            errors += Vector2.Distance(tracker.Place, place);
        }

        return (OnSquare(tracker.Place.X, tracker.Place.Y, path[^1]), errors / (path.Length - 1));
    }

    private static bool OnSquare(float x, float y, Vector2 centre) =>
        Math.Abs(x - centre.X) < TargetPixels / 2 && Math.Abs(y - centre.Y) < TargetPixels / 2;

    private ColourField ViewOf(Vector2 target) => (x, y) =>
    {
        (float across, float down) = (Math.Abs(x - FramePixels / 2), Math.Abs(y - FramePixels / 2));
        if (across < occluderPixels / 2 && down < OccluderHeightPixels / 2)
            return Noise[((int)y * NoiseSide + (int)x + noiseShift) % Noise.Length] * GreyToColour;
        return OnSquare(x, y, target) ? Grey * GreyToColour : White;
    };
}
