using System;
using BioTrack.Core.Common;

namespace BioTrack.Core.Telemetry;

/// <summary>Between <see cref="Measurements"/> and their telemetry fields.</summary>
internal static class MeasurementFields
{
    public static void Write(Measurements seen, int[] values)
    {
        values[Field.Zone] = seen.Zone;
        values[Field.SeenColumn] = seen.SeenColumn;
        values[Field.SeenHeight] = seen.SeenHeight;
        values[Field.SeenWidth] = seen.SeenWidth;
        values[Field.Resemblance] = seen.Resemblance;
        values[Field.FoveaLeft] = seen.FoveaLeft;
        values[Field.FoveaTop] = seen.FoveaTop;
        values[Field.FoveaWidth] = seen.FoveaWidth;
        values[Field.FoveaHeight] = seen.FoveaHeight;
        values[Field.MotionColumn] = seen.MotionColumn;
        values[Field.MotionResponse] = seen.MotionResponse;
        values[Field.ObstacleShare] = seen.ObstacleShare;
        values[Field.SeenTurnError] = seen.SeenTurnError;
        values[Field.SeenTurnTrust] = seen.SeenTurnTrust;
        values[Field.OtherColumn] = seen.OtherColumn;
        values[Field.OtherHeight] = seen.OtherHeight;
        values[Field.StrangerColumn] = seen.StrangerColumn;
        values[Field.StrangerDepth] = seen.StrangerDepth;
        Array.Copy(seen.BoxColumns, 0, values, Field.BoxColumns, Field.Sectors);
        Array.Copy(seen.BoxRanges, 0, values, Field.BoxRanges, Field.Sectors);
    }

    /// <summary>For a host that replays a log. The robot itself never reads its telemetry.</summary>
    public static Measurements Read(int[] values)
    {
        var seen = new Measurements
        {
            Zone = values[Field.Zone],
            SeenColumn = values[Field.SeenColumn],
            SeenHeight = values[Field.SeenHeight],
            SeenWidth = values[Field.SeenWidth],
            Resemblance = values[Field.Resemblance],
            FoveaLeft = values[Field.FoveaLeft],
            FoveaTop = values[Field.FoveaTop],
            FoveaWidth = values[Field.FoveaWidth],
            FoveaHeight = values[Field.FoveaHeight],
            MotionColumn = values[Field.MotionColumn],
            MotionResponse = values[Field.MotionResponse],
            ObstacleShare = values[Field.ObstacleShare],
            SeenTurnError = values[Field.SeenTurnError],
            SeenTurnTrust = values[Field.SeenTurnTrust],
            OtherColumn = values[Field.OtherColumn],
            OtherHeight = values[Field.OtherHeight],
            StrangerColumn = values[Field.StrangerColumn],
            StrangerDepth = values[Field.StrangerDepth],
        };
        Array.Copy(values, Field.BoxColumns, seen.BoxColumns, 0, Field.Sectors);
        Array.Copy(values, Field.BoxRanges, seen.BoxRanges, 0, Field.Sectors);
        return seen;
    }
}
