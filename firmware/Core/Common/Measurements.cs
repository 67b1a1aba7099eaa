using System;

namespace BioTrack.Core.Common;

/// <summary>What vision took from one frame, at the resolution of a log, so that a replay gives the same bits.</summary>
internal sealed class Measurements
{
    public const int Sectors = 12, StepsPerMetre = 50, StepsPerPixel = 16;

    public int Zone;
    public int SeenColumn;
    public int SeenHeight;
    public int SeenWidth;
    public int Resemblance;
    public int FoveaLeft;
    public int FoveaTop;
    public int FoveaWidth;
    public int FoveaHeight;
    public int MotionColumn;
    public int MotionResponse;
    public int ObstacleShare;
    public int SeenTurnError;
    public int SeenTurnTrust;
    public int OtherColumn;
    public int OtherHeight;
    public int StrangerColumn;
    public int StrangerDepth;
    public readonly int[] BoxColumns = new int[Sectors], BoxRanges = new int[Sectors];

    public void Clear()
    {
        Zone = SeenColumn = SeenHeight = SeenWidth = Resemblance = FoveaLeft = 0;
        FoveaTop = FoveaWidth = FoveaHeight = MotionColumn = MotionResponse = ObstacleShare = 0;
        SeenTurnError = SeenTurnTrust = OtherColumn = OtherHeight = StrangerColumn = StrangerDepth = 0;
        Array.Clear(BoxColumns, 0, Sectors);
        Array.Clear(BoxRanges, 0, Sectors);
    }
}
