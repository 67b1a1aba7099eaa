using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>
/// Finds new objects among the sightings that no track claimed (Straw, 3.2.3). The paper triangulates all 2ⁿ sets of
/// cameras; growing each pair of rays that meet finds the same sets in polynomial time.
/// </summary>
internal sealed class Births(View[] views, Space space)
{
    private const double MeetingSigmas = 3;
    private const double VaguePixels = 100;

    // Among many cameras some two rays always meet by chance.
    private const double MinShareOfWitnesses = 0.25;

    private readonly List<Sighting> candidates = [];

    /// <summary>Claims the sightings of each new object. Those seen by the most cameras choose first.</summary>
    public List<Match> Find()
    {
        Sighting[] free = [.. views.SelectMany(view => view.Sightings).Where(sighting => !sighting.Claimed)];
        var found = new List<Match>();
        for (int first = 0; first < free.Length; first++)
        {
            Sighting a = free[first];
            if (space.Meet(a) is Vec3 onPlane) Grow(onPlane, [a], found);
            for (int second = first + 1; second < free.Length && !space.IsPlane; second++)
            {
                Sighting b = free[second];
                if (a.View != b.View && Space.Meet(a, b, MeetingSigmas) is Vec3 point) Grow(point, [a, b], found);
            }
        }

        var born = new List<Match>();
        foreach (Match match in found.OrderByDescending(match => (match.Sightings.Count, match.Evidence)))
        {
            if (!match.IsFree) continue;
            match.Claim();
            born.Add(match);
        }

        return born;
    }

    private void Grow(Vec3 point, List<Sighting> seed, List<Match> found)
    {
        var vague = new Fix(point, space.Freedom * Math.Pow(VaguePixels * space.MetresPerPixel(point), 2));
        Match match = Match.Of(vague, seed);
        candidates.Clear();
        foreach (View view in views) Match.Gather(match.Fix, view, candidates);
        match.Extend(candidates);
        if (match.Sightings.Count > MinShareOfWitnesses * match.Witnesses(views)) found.Add(match);
    }
}
