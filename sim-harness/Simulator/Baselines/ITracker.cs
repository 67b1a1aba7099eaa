namespace BioTrack.Simulator.Baselines;

/// <summary>How a camera rival finds the target in its frames.</summary>
internal interface ITracker
{
    /// <summary>The bearing of the target in the last frame, if it was seen there.</summary>
    float? Sighting { get; }

    /// <summary>The heading to steer for, or null to search. Headings are the <see cref="RivalDriver"/>'s.</summary>
    float? Follow(byte[] frame, ColourModel colours, float frameHeading);
}
