using System.Numerics;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies.Hap;

/// <summary>A square that crosses a frame with random turns, as in the paper's artificial videos.</summary>
internal abstract class SyntheticClip
{
    public const float TargetPixels = 80, UsualSpeedPixels = 20;

    protected const float FramePixels = 800;

    /// <summary>
    /// The paper says only that the square makes random turns. With turns under half of these, both filters succeed
    /// nine times in ten and cannot be told apart.
    /// </summary>
    private const float TurnChance = 0.1f, MostTurnRadians = MathF.PI / 4, MostVeerRadians = MathF.PI / 4;

    private readonly Vector2[] path;

    /// <param name="headingRadians">The first heading. 0 is straight across the frame.</param>
    protected SyntheticClip(Random random, float speedPixels, float headingRadians)
    {
        List<Vector2> places = [new(TargetPixels / 2, 0)];
        while (places[^1].X + speedPixels < FramePixels - TargetPixels / 2)
        {
            if (random.NextSingle() < TurnChance) headingRadians += (2 * random.NextSingle() - 1) * MostTurnRadians;
            headingRadians = Math.Clamp(headingRadians, -MostVeerRadians, MostVeerRadians);
            places.Add(places[^1] + speedPixels * new Vector2(MathF.Cos(headingRadians), MathF.Sin(headingRadians)));
        }

        // The path is raised to pass through the middle of the frame, so that no clip goes round the occluder.
        float rise = FramePixels / 2 - places.First(place => place.X >= FramePixels / 2).Y;
        path = [.. places.Select(place => place with { Y = place.Y + rise })];
    }

    public Clip Clip => new(path.Select(ViewOf), new Box(path[0].X, path[0].Y, TargetPixels, TargetPixels));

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

    protected static bool OnSquare(float x, float y, Vector2 centre) =>
        Math.Abs(x - centre.X) < TargetPixels / 2 && Math.Abs(y - centre.Y) < TargetPixels / 2;

    protected abstract ColourField ViewOf(Vector2 target);
}
