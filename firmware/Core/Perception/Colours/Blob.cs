using BioTrack.Core.Common;

namespace BioTrack.Core.Perception.Colours;

/// <summary>What the fovea found. Lengths are in pixels.</summary>
internal sealed class Blob
{
    /// <summary>Its middle, its width, and its edges above and below.</summary>
    public float Column, Width, Top, Bottom;

    /// <summary>How fully the best part of it has a colour, and the same for the weaker colour; from 0 to 1.</summary>
    public float Purity, WeakerPurity;

    /// <summary>The mean coverage of the window outside it, from 0 to 1.</summary>
    public float Surround;

    /// <summary>Whether the colour goes on beyond the window on both sides, and above.</summary>
    public bool SpillsSideways, SpillsUpward;

    /// <summary>The window that was sampled.</summary>
    public int WindowLeft, WindowTop, WindowWidth, WindowHeight;

    /// <summary>The place in the frame of its purest pixel, and which colour that has.</summary>
    public int PeakAt, PeakColour;
}
