namespace BioTrack.Core.Perception.Obstacles;

/// <summary>How much a column must show to count as an obstacle.</summary>
internal enum Evidence
{
    /// <summary>Any sharp edge.</summary>
    Faint,

    /// <summary>A strong edge, or one that its neighbour agrees with.</summary>
    Distinct,

    /// <summary>A strong edge under a face that has an upright side.</summary>
    Outlined,
}
