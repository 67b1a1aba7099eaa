namespace BioTrack.Core.Common;

/// <summary>Why a candidate was not taken for the target: its weakest cue. Telemetry carries the number.</summary>
internal enum Rejection
{
    None,

    /// <summary>Too little of the target's colour.</summary>
    Colour,

    /// <summary>It has only one of the target's two colours.</summary>
    SecondColour,

    /// <summary>Too wide or too tall for the target.</summary>
    Shape,

    /// <summary>Something of its size would not stand on the floor there.</summary>
    Position,

    /// <summary>It keeps still, and the search for something that moves is not over.</summary>
    Still,

    /// <summary>The target cannot have got there since it was last seen.</summary>
    OutOfReach,
}
