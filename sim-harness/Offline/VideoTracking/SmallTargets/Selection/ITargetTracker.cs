namespace BioTrack.VideoTracking.SmallTargets.Selection;

/// <summary>Picks one target out of the ESTMD's responses, frame by frame.</summary>
internal interface ITargetTracker
{
    /// <summary>Where the target is held to be, or null while the tracker has none.</summary>
    TargetDetection? Update(Plane response);

    /// <summary>A frame passes unseen, during or just after a turn.</summary>
    void SkipFrame() { }

    /// <summary>The eye turns to bring what is this many pixels right of its centre to the centre.</summary>
    void Recentre(double pixels) { }
}
