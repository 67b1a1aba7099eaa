using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracks;

/// <summary>
/// Shares out a frame's sightings. None serves two tracks, so tracks cannot merge (Straw, 3.2.1): the one that fits
/// best chooses first, and one that finds its choice gone chooses again.
/// </summary>
internal static class Association
{
    // Log odds in favour of a known object when a newcomer wants the same sightings.
    private const double Seniority = 12;

    // A sighting this close to where another track is expected might be that track's.
    private const double RivalSigmas = 10;

    /// <summary>Claims the sightings that it hands out. Every track gets a share, if an empty one.</summary>
    public static List<Share> Of(List<Track> tracks, View[] views)
    {
        var shares = new List<Share>();
        var bids = new PriorityQueue<(Track Track, Match Match), double>();
        foreach (Track track in tracks) Bid(track);
        while (bids.TryDequeue(out (Track Track, Match Match) bid, out _))
        {
            if (!bid.Match.IsFree)
            {
                Bid(bid.Track);
                continue;
            }

            bid.Match.Claim();
            shares.Add(new Share(bid.Track, bid.Match.Sightings));
        }

        List<Share> known = shares.FindAll(share => share.Track.Id is not null);
        for (int first = 0; first < known.Count; first++)
            for (int second = first + 1; second < known.Count; second++) Trade(known[first], known[second], views);
        return shares;

        void Bid(Track track)
        {
            (Match match, double odds) = track.Propose();
            bids.Enqueue((track, match), -odds - (track.Id is null ? 0 : Seniority));
        }
    }

    // The first to choose may take its neighbour's sightings where it lacks its own, and swap identities with it.
    private static void Trade(Share a, Share b, View[] views)
    {
        if (!a.Sightings.Exists(b.Covets) && !b.Sightings.Exists(a.Covets)) return;
        double best = a.Track.Odds(a.Sightings) + b.Track.Odds(b.Sightings);
        Consider(b.Sightings, a.Sightings);
        foreach (View view in views)
        {
            (Sighting? ofA, Sighting? ofB) = (a.In(view), b.In(view));
            if (b.Covets(ofA) || a.Covets(ofB)) Consider(a.With(view, ofB), b.With(view, ofA));
        }

        void Consider(List<Sighting> forA, List<Sighting> forB)
        {
            double odds = a.Track.Odds(forA) + b.Track.Odds(forB);
            if (odds > best) (best, a.Sightings, b.Sightings) = (odds, forA, forB);
        }
    }

    internal sealed class Share(Track track, List<Sighting> sightings)
    {
        public Track Track { get; } = track;
        public List<Sighting> Sightings { get; set; } = sightings;

        public Sighting? In(View view) => Sightings.Find(sighting => sighting.View == view);

        public List<Sighting> With(View view, Sighting? instead) =>
            [.. Sightings.Where(sighting => sighting.View != view).Append(instead).OfType<Sighting>()];

        public bool Covets(Sighting? sighting)
        {
            if (sighting is null) return false;
            Pixel expected = sighting.Camera.Project(Track.Motion.Position.Mean);
            return expected.SquaredDistanceTo(sighting.Ideal) < RivalSigmas * RivalSigmas * sighting.Variance;
        }
    }
}
