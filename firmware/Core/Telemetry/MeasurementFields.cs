using System;
using BioTrack.Core.Common;

namespace BioTrack.Core.Telemetry;

/// <summary>Between <see cref="Measurements"/> and their telemetry fields.</summary>
internal static class MeasurementFields
{
    public static void Write(Measurements seen, int[] values)
    {
        values[Field.Zone] = (int)seen.Zone;
        values[Field.SeenColumn] = seen.Column;
        values[Field.SeenHeight] = seen.Height;
        values[Field.SeenWidth] = seen.Width;
        values[Field.SeenBottom] = seen.Bottom;
        values[Field.Resemblance] = seen.Resemblance;
        values[Field.FoveaLeft] = seen.FoveaLeft;
        values[Field.FoveaTop] = seen.FoveaTop;
        values[Field.FoveaWidth] = seen.FoveaWidth;
        values[Field.FoveaHeight] = seen.FoveaHeight;
        values[Field.CandidateColumn] = seen.CandidateColumn;
        values[Field.CandidateRejection] = (int)seen.CandidateRejection;
        values[Field.OtherColumn] = seen.OtherColumn;
        values[Field.OtherHeight] = seen.OtherHeight;
        values[Field.OtherBottom] = seen.OtherBottom;
        values[Field.MotionColumn] = seen.MotionColumn;
        values[Field.MotionResponse] = seen.MotionResponse;
        values[Field.SeenTurnError] = seen.YawError;
        values[Field.SeenTurnTrust] = seen.YawWeight;
        values[Field.StrangerColumn] = seen.UnknownObstacleColumn;
        values[Field.StrangerDepth] = seen.UnknownObstacleDepth;
        values[Field.ObstacleShare] = seen.TaughtObstaclePercent;
        values[Field.SureSectors] = seen.SureSectors;
        values[Field.Brightness] = seen.Brightness;
        Array.Copy(seen.ObstacleColumns, 0, values, Field.BoxColumns, Field.Sectors);
        Array.Copy(seen.ObstacleDepths, 0, values, Field.BoxRanges, Field.Sectors);
    }

    /// <summary>For a host that replays a log. The robot itself never reads its telemetry.</summary>
    public static Measurements Read(int[] values)
    {
        var seen = new Measurements
        {
            Zone = (Zone)values[Field.Zone],
            Column = values[Field.SeenColumn],
            Height = values[Field.SeenHeight],
            Width = values[Field.SeenWidth],
            Bottom = values[Field.SeenBottom],
            Resemblance = values[Field.Resemblance],
            FoveaLeft = values[Field.FoveaLeft],
            FoveaTop = values[Field.FoveaTop],
            FoveaWidth = values[Field.FoveaWidth],
            FoveaHeight = values[Field.FoveaHeight],
            CandidateColumn = values[Field.CandidateColumn],
            CandidateRejection = (Rejection)values[Field.CandidateRejection],
            OtherColumn = values[Field.OtherColumn],
            OtherHeight = values[Field.OtherHeight],
            OtherBottom = values[Field.OtherBottom],
            MotionColumn = values[Field.MotionColumn],
            MotionResponse = values[Field.MotionResponse],
            YawError = values[Field.SeenTurnError],
            YawWeight = values[Field.SeenTurnTrust],
            UnknownObstacleColumn = values[Field.StrangerColumn],
            UnknownObstacleDepth = values[Field.StrangerDepth],
            TaughtObstaclePercent = values[Field.ObstacleShare],
            SureSectors = values[Field.SureSectors],
            Brightness = values[Field.Brightness],
        };
        Array.Copy(values, Field.BoxColumns, seen.ObstacleColumns, 0, Field.Sectors);
        Array.Copy(values, Field.BoxRanges, seen.ObstacleDepths, 0, Field.Sectors);
        return seen;
    }
}
