namespace BioTrack.Core.Perception.Obstacles;

/// <summary>How clearly a column shows an obstacle, from the least to the most.</summary>
internal enum Evidence
{
    None,

    /// <summary>Any sharp edge.</summary>
    Faint,

    /// <summary>A strong edge, or one that its neighbour agrees with.</summary>
    Distinct,

    /// <summary>A strong edge under a face that has an upright side.</summary>
    Outlined,
}
