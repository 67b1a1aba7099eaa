using BioTrack.Core.Reporting;

namespace BioTrack.Core.Link;

/// <summary>Telemetry as bytes: every field in order, as wide as <see cref="FieldTable"/> says, low byte first.</summary>
internal static class TelemetryRecord
{
    public const int Bytes = 104;

    /// <summary>
    /// Written out, since a loop over the table costs nearly three times as much in every tick. A test holds it to
    /// the table.
    /// </summary>
    public static void Pack(int[] values, byte[] record)
    {
        int wide;
        record[0] = (byte)(wide = values[Field.TimeMs]);
        record[1] = (byte)(wide >> 8);
        record[2] = (byte)(wide >> 16);
        record[3] = (byte)(wide >> 24);
        record[4] = (byte)(wide = values[Field.LeftCount]);
        record[5] = (byte)(wide >> 8);
        record[6] = (byte)(wide >> 16);
        record[7] = (byte)(wide >> 24);
        record[8] = (byte)(wide = values[Field.RightCount]);
        record[9] = (byte)(wide >> 8);
        record[10] = (byte)(wide >> 16);
        record[11] = (byte)(wide >> 24);
        record[12] = (byte)(wide = values[Field.BatteryMillivolts]);
        record[13] = (byte)(wide >> 8);
        record[14] = (byte)values[Field.HasFrame];
        record[15] = (byte)(wide = values[Field.FrameAgeMs]);
        record[16] = (byte)(wide >> 8);
        record[17] = (byte)(wide = values[Field.LastTickMs]);
        record[18] = (byte)(wide >> 8);
        record[19] = (byte)values[Field.Orders];
        record[20] = (byte)(wide = values[Field.ManualSpeedMmps]);
        record[21] = (byte)(wide >> 8);
        record[22] = (byte)(wide = values[Field.ManualTurnDegps]);
        record[23] = (byte)(wide >> 8);

        record[24] = (byte)values[Field.Zone];
        record[25] = (byte)(wide = values[Field.SeenColumn]);
        record[26] = (byte)(wide >> 8);
        record[27] = (byte)(wide = values[Field.SeenHeight]);
        record[28] = (byte)(wide >> 8);
        record[29] = (byte)(wide = values[Field.SeenWidth]);
        record[30] = (byte)(wide >> 8);
        record[31] = (byte)values[Field.Resemblance];
        record[32] = (byte)values[Field.FoveaLeft];
        record[33] = (byte)values[Field.FoveaTop];
        record[34] = (byte)values[Field.FoveaWidth];
        record[35] = (byte)values[Field.FoveaHeight];
        record[36] = (byte)values[Field.MotionColumn];
        record[37] = (byte)(wide = values[Field.MotionResponse]);
        record[38] = (byte)(wide >> 8);
        record[39] = (byte)values[Field.ObstacleShare];
        record[40] = (byte)(wide = values[Field.SeenTurnError]);
        record[41] = (byte)(wide >> 8);
        record[42] = (byte)values[Field.SeenTurnTrust];

        record[43] = (byte)values[Field.BoxColumns];
        record[44] = (byte)values[Field.BoxColumns + 1];
        record[45] = (byte)values[Field.BoxColumns + 2];
        record[46] = (byte)values[Field.BoxColumns + 3];
        record[47] = (byte)values[Field.BoxColumns + 4];
        record[48] = (byte)values[Field.BoxColumns + 5];
        record[49] = (byte)values[Field.BoxColumns + 6];
        record[50] = (byte)values[Field.BoxColumns + 7];
        record[51] = (byte)values[Field.BoxColumns + 8];
        record[52] = (byte)values[Field.BoxColumns + 9];
        record[53] = (byte)values[Field.BoxColumns + 10];
        record[54] = (byte)values[Field.BoxColumns + 11];
        record[55] = (byte)values[Field.BoxRanges];
        record[56] = (byte)values[Field.BoxRanges + 1];
        record[57] = (byte)values[Field.BoxRanges + 2];
        record[58] = (byte)values[Field.BoxRanges + 3];
        record[59] = (byte)values[Field.BoxRanges + 4];
        record[60] = (byte)values[Field.BoxRanges + 5];
        record[61] = (byte)values[Field.BoxRanges + 6];
        record[62] = (byte)values[Field.BoxRanges + 7];
        record[63] = (byte)values[Field.BoxRanges + 8];
        record[64] = (byte)values[Field.BoxRanges + 9];
        record[65] = (byte)values[Field.BoxRanges + 10];
        record[66] = (byte)values[Field.BoxRanges + 11];

        record[67] = (byte)values[Field.Mode];
        record[68] = (byte)values[Field.Policy];
        record[69] = (byte)values[Field.ArmedBy];
        record[70] = (byte)values[Field.StopReason];
        record[71] = (byte)(wide = values[Field.LeftDuty]);
        record[72] = (byte)(wide >> 8);
        record[73] = (byte)(wide = values[Field.RightDuty]);
        record[74] = (byte)(wide >> 8);
        record[75] = (byte)(wide = values[Field.X]);
        record[76] = (byte)(wide >> 8);
        record[77] = (byte)(wide = values[Field.Y]);
        record[78] = (byte)(wide >> 8);
        record[79] = (byte)(wide = values[Field.Heading]);
        record[80] = (byte)(wide >> 8);
        record[81] = (byte)values[Field.HasTarget];
        record[82] = (byte)(wide = values[Field.Bearing]);
        record[83] = (byte)(wide >> 8);
        record[84] = (byte)(wide = values[Field.BearingSpread]);
        record[85] = (byte)(wide >> 8);
        record[86] = (byte)(wide = values[Field.Range]);
        record[87] = (byte)(wide >> 8);
        record[88] = (byte)(wide = values[Field.TargetSpeed]);
        record[89] = (byte)(wide >> 8);
        record[90] = (byte)(wide = values[Field.TargetCourse]);
        record[91] = (byte)(wide >> 8);

        record[92] = (byte)(wide = values[Field.CameraTime]);
        record[93] = (byte)(wide >> 8);
        record[94] = (byte)(wide = values[Field.SeeTime]);
        record[95] = (byte)(wide >> 8);
        record[96] = (byte)(wide = values[Field.EstimateTime]);
        record[97] = (byte)(wide >> 8);
        record[98] = (byte)(wide = values[Field.DecideTime]);
        record[99] = (byte)(wide >> 8);
        record[100] = (byte)(wide = values[Field.DriveTime]);
        record[101] = (byte)(wide >> 8);
        record[102] = (byte)(wide = values[Field.LinkTime]);
        record[103] = (byte)(wide >> 8);
    }
}
