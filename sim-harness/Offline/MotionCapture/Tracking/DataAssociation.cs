using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Tracking;

/// <summary>
/// Assigns a frame's observations to tracks. None serves two tracks, so tracks cannot merge (Straw, 3.2.1): the one
/// that fits best chooses first, and one that finds its choice gone chooses again.
/// </summary>
internal static class DataAssociation
{
    // Log odds in favour of a known object when a tentative track wants the same observations.
    private const double ConfirmedLogOdds = 12;

    // An observation this close to where another track is expected might be that track's.
    private const double NearSigmas = 10;

    /// <summary>Claims the observations that it hands out. Every track gets an assignment, if an empty one.</summary>
    public static List<TrackAssignment> Of(List<ObjectTrack> tracks, CameraView[] views)
    {
        var assignments = new List<TrackAssignment>();
        var proposals = new PriorityQueue<(ObjectTrack Track, Hypothesis Hypothesis), double>();
        foreach (ObjectTrack track in tracks) Propose(track);
        while (proposals.TryDequeue(out (ObjectTrack Track, Hypothesis Hypothesis) proposal, out _))
        {
            if (!proposal.Hypothesis.IsFree)
            {
                Propose(proposal.Track);
                continue;
            }

            proposal.Hypothesis.Claim();
            assignments.Add(new TrackAssignment(proposal.Track, proposal.Hypothesis.Observations));
        }

        List<TrackAssignment> known = assignments.FindAll(assignment => assignment.Track.Id is not null);
        for (int first = 0; first < known.Count; first++)
            for (int second = first + 1; second < known.Count; second++)
                SwapIfLikelier(known[first], known[second], views);
        return assignments;

        void Propose(ObjectTrack track)
        {
            (Hypothesis hypothesis, double logOdds) = track.Propose();
            proposals.Enqueue((track, hypothesis), -logOdds - (track.Id is null ? 0 : ConfirmedLogOdds));
        }
    }

    // The first to choose may take its neighbour's observations where it lacks its own, and swap identities with it.
    private static void SwapIfLikelier(TrackAssignment a, TrackAssignment b, CameraView[] views)
    {
        if (!a.Observations.Exists(b.IsNearPrediction) && !b.Observations.Exists(a.IsNearPrediction)) return;
        double best = a.Track.LogOdds(a.Observations) + b.Track.LogOdds(b.Observations);
        Consider(b.Observations, a.Observations);
        foreach (CameraView view in views)
        {
            (Observation? ofA, Observation? ofB) = (a.In(view), b.In(view));
            if (b.IsNearPrediction(ofA) || a.IsNearPrediction(ofB)) Consider(a.With(view, ofB), b.With(view, ofA));
        }

        void Consider(List<Observation> forA, List<Observation> forB)
        {
            double logOdds = a.Track.LogOdds(forA) + b.Track.LogOdds(forB);
            if (logOdds > best) (best, a.Observations, b.Observations) = (logOdds, forA, forB);
        }
    }

    internal sealed class TrackAssignment(ObjectTrack track, List<Observation> observations)
    {
        public ObjectTrack Track { get; } = track;
        public List<Observation> Observations { get; set; } = observations;

        public Observation? In(CameraView view) => Observations.Find(observation => observation.View == view);

        public List<Observation> With(CameraView view, Observation? instead) =>
            [.. Observations.Where(observation => observation.View != view).Append(instead).OfType<Observation>()];

        public bool IsNearPrediction(Observation? observation)
        {
            if (observation is null) return false;
            Pixel expected = observation.Camera.Project(Track.State.Position.Mean);
            return expected.SquaredDistanceTo(observation.Ideal) < NearSigmas * NearSigmas * observation.Variance;
        }
    }
}
