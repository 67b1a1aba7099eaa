using System;

namespace BioTrack.Core.Common;

/// <summary>What vision took from one frame, at a log's resolution, so that a replay gives the same bits.</summary>
internal sealed class Measurements
{
    public const int Sectors = 12, SectorPx = FrameFormat.Width / Sectors;
    public const int StepsPerMetre = 50, StepsPerPixel = 16;

    /// <summary>What found the target; <see cref="Zone.None"/> if nothing did.</summary>
    public Zone Zone;

    /// <summary>The target's coloured part, in <see cref="StepsPerPixel"/>: its middle, size and lower edge.</summary>
    public int Column, Height, Width, Bottom;

    /// <summary>λ in percent.</summary>
    public int Resemblance;

    /// <summary>The window that was looked at closely, in pixels. Its width is 0 if there was none.</summary>
    public int FoveaLeft, FoveaTop, FoveaWidth, FoveaHeight;

    /// <summary>The last candidate's column, and why vision rejected it.</summary>
    public int CandidateColumn;

    public Rejection CandidateRejection;

    /// <summary>A second thing in the target's colours, as the first. Its height is 0 if there is none.</summary>
    public int OtherColumn, OtherHeight, OtherBottom;

    /// <summary>The chosen ESTMD response; 0 with none.</summary>
    public int MotionColumn, MotionResponse;

    /// <summary>
    /// How much further the picture slid than the encoders say, in 1/100 pixel, and its weight in percent.
    /// </summary>
    public int YawError, YawWeight;

    /// <summary>For each sector from the left, the column that was ranged, or 0 if none was.</summary>
    public readonly int[] ObstacleColumns = new int[Sectors];

    /// <summary>The depth of the obstacle there, in <see cref="StepsPerMetre"/>; 0 if the floor is clear.</summary>
    public readonly int[] ObstacleDepths = new int[Sectors];

    /// <summary>A bit for each sector whose obstacle is so clear that it needs no second scan to confirm it.</summary>
    public int SureSectors;

    /// <summary>The nearest obstacle that lacks the taught colour. Its depth is 0 if there is none.</summary>
    public int UnknownObstacleColumn, UnknownObstacleDepth;

    /// <summary>The percentage of the horizon that has the obstacles' taught colour.</summary>
    public int TaughtObstaclePercent;

    /// <summary>The frame's mean luma; 0 if it was not measured.</summary>
    public int Brightness;

    public void Clear()
    {
        Zone = Zone.None;
        CandidateRejection = Rejection.None;
        Column = Height = Width = Bottom = Resemblance = CandidateColumn = 0;
        FoveaLeft = FoveaTop = FoveaWidth = FoveaHeight = OtherColumn = OtherHeight = OtherBottom = 0;
        MotionColumn = MotionResponse = YawError = YawWeight = Brightness = 0;
        UnknownObstacleColumn = UnknownObstacleDepth = TaughtObstaclePercent = SureSectors = 0;
        Array.Clear(ObstacleColumns, 0, Sectors);
        Array.Clear(ObstacleDepths, 0, Sectors);
    }
}
