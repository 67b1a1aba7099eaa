namespace BioTrack.Core.Common;

/// <summary>The obstacles, in the frame of <see cref="RobotState"/>.</summary>
internal sealed class ObstacleState
{
    public const int Capacity = 40;

    /// <summary>How long the taught colour counts as the room's kind of obstacle, once it has been seen.</summary>
    public const int TaughtMemoryMs = 15000;

    /// <summary>Whether the taught colour has shown within that time. Its obstacles are seen early.</summary>
    public bool TaughtAbout;

    /// <summary>The depth of a sector in which no obstacle was found.</summary>
    public const float ClearM = 9;

    /// <summary>Points on the near obstacles all round, those that have left the view included.</summary>
    public readonly float[] X = new float[Capacity], Y = new float[Capacity];

    /// <summary>
    /// The first <see cref="Confirmed"/> were found by two scans in a row. The rest are worth only slowing for.
    /// </summary>
    public int Count, Confirmed;

    /// <summary>Whether this tick ranged the sectors.</summary>
    public bool Scanned;

    /// <summary>Whether that scan showed the obstacles' taught colour.</summary>
    public bool TaughtInView;

    /// <summary>
    /// The last scan from the left, far obstacles included: each sector's depth, and the point there.
    /// </summary>
    public readonly float[] SectorDepthM = new float[Measurements.Sectors];

    public readonly float[] SectorX = new float[Measurements.Sectors], SectorY = new float[Measurements.Sectors];
}
