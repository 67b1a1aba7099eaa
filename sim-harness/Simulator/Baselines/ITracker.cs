namespace BioTrack.Simulator.Baselines;

/// <summary>A frame, with the time and the <see cref="RivalDriver"/>'s heading at which it was taken.</summary>
internal readonly record struct RivalFrame(byte[] Pixels, int TimeMs, float Heading);

/// <summary>How a camera rival finds the target in its frames.</summary>
internal interface ITracker
{
    /// <summary>What it took for the target in the last frame, if anything.</summary>
    Patch? Seen { get; }

    /// <summary>The heading to steer for, or null to search.</summary>
    float? Follow(RivalFrame frame, RivalView view, ColourModel colours);
}
