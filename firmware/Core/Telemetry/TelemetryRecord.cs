namespace BioTrack.Core.Telemetry;

/// <summary>Telemetry's fields in order, as wide as <see cref="FieldTable"/> says, low byte first.</summary>
internal static class TelemetryRecord
{
    public const int Bytes = 136;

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
        record[43] = (byte)(wide = values[Field.OtherColumn]);
        record[44] = (byte)(wide >> 8);
        record[45] = (byte)(wide = values[Field.OtherHeight]);
        record[46] = (byte)(wide >> 8);
        record[47] = (byte)values[Field.StrangerColumn];
        record[48] = (byte)values[Field.StrangerDepth];

        record[49] = (byte)values[Field.BoxColumns];
        record[50] = (byte)values[Field.BoxColumns + 1];
        record[51] = (byte)values[Field.BoxColumns + 2];
        record[52] = (byte)values[Field.BoxColumns + 3];
        record[53] = (byte)values[Field.BoxColumns + 4];
        record[54] = (byte)values[Field.BoxColumns + 5];
        record[55] = (byte)values[Field.BoxColumns + 6];
        record[56] = (byte)values[Field.BoxColumns + 7];
        record[57] = (byte)values[Field.BoxColumns + 8];
        record[58] = (byte)values[Field.BoxColumns + 9];
        record[59] = (byte)values[Field.BoxColumns + 10];
        record[60] = (byte)values[Field.BoxColumns + 11];
        record[61] = (byte)values[Field.BoxRanges];
        record[62] = (byte)values[Field.BoxRanges + 1];
        record[63] = (byte)values[Field.BoxRanges + 2];
        record[64] = (byte)values[Field.BoxRanges + 3];
        record[65] = (byte)values[Field.BoxRanges + 4];
        record[66] = (byte)values[Field.BoxRanges + 5];
        record[67] = (byte)values[Field.BoxRanges + 6];
        record[68] = (byte)values[Field.BoxRanges + 7];
        record[69] = (byte)values[Field.BoxRanges + 8];
        record[70] = (byte)values[Field.BoxRanges + 9];
        record[71] = (byte)values[Field.BoxRanges + 10];
        record[72] = (byte)values[Field.BoxRanges + 11];

        record[73] = (byte)values[Field.Mode];
        record[74] = (byte)values[Field.Policy];
        record[75] = (byte)values[Field.ArmedBy];
        record[76] = (byte)values[Field.StopReason];
        record[77] = (byte)(wide = values[Field.LeftDuty]);
        record[78] = (byte)(wide >> 8);
        record[79] = (byte)(wide = values[Field.RightDuty]);
        record[80] = (byte)(wide >> 8);
        record[81] = (byte)(wide = values[Field.X]);
        record[82] = (byte)(wide >> 8);
        record[83] = (byte)(wide = values[Field.Y]);
        record[84] = (byte)(wide >> 8);
        record[85] = (byte)(wide = values[Field.Heading]);
        record[86] = (byte)(wide >> 8);
        record[87] = (byte)values[Field.HasTarget];
        record[88] = (byte)(wide = values[Field.Bearing]);
        record[89] = (byte)(wide >> 8);
        record[90] = (byte)(wide = values[Field.BearingSpread]);
        record[91] = (byte)(wide >> 8);
        record[92] = (byte)(wide = values[Field.Range]);
        record[93] = (byte)(wide >> 8);
        record[94] = (byte)(wide = values[Field.TargetSpeed]);
        record[95] = (byte)(wide >> 8);
        record[96] = (byte)(wide = values[Field.TargetCourse]);
        record[97] = (byte)(wide >> 8);

        record[98] = (byte)(wide = values[Field.CameraTime]);
        record[99] = (byte)(wide >> 8);
        record[100] = (byte)(wide = values[Field.SeeTime]);
        record[101] = (byte)(wide >> 8);
        record[102] = (byte)(wide = values[Field.EstimateTime]);
        record[103] = (byte)(wide >> 8);
        record[104] = (byte)(wide = values[Field.DecideTime]);
        record[105] = (byte)(wide >> 8);
        record[106] = (byte)(wide = values[Field.DriveTime]);
        record[107] = (byte)(wide >> 8);
        record[108] = (byte)(wide = values[Field.LinkTime]);
        record[109] = (byte)(wide >> 8);
        record[110] = (byte)(wide = values[Field.FreeHeapBytes]);
        record[111] = (byte)(wide >> 8);
        record[112] = (byte)(wide >> 16);
        record[113] = (byte)(wide >> 24);
        record[114] = (byte)values[Field.Fault];

        record[115] = (byte)(wide = values[Field.SeenBottom]);
        record[116] = (byte)(wide >> 8);
        record[117] = (byte)(wide = values[Field.OtherBottom]);
        record[118] = (byte)(wide >> 8);
        record[119] = (byte)values[Field.Brightness];
        record[120] = (byte)values[Field.CandidateColumn];
        record[121] = (byte)values[Field.CandidateRejection];

        record[122] = (byte)values[Field.Rejection];
        record[123] = (byte)(wide = values[Field.HorizonRow]);
        record[124] = (byte)(wide >> 8);
        record[125] = (byte)(wide = values[Field.CameraRoll]);
        record[126] = (byte)(wide >> 8);
        record[127] = (byte)values[Field.WheelGain];
        record[128] = (byte)(wide = values[Field.WheelLag]);
        record[129] = (byte)(wide >> 8);
        record[130] = (byte)(wide = values[Field.WheelDeadBand]);
        record[131] = (byte)(wide >> 8);
        record[132] = (byte)values[Field.Warnings];
        record[133] = (byte)values[Field.TargetConfirmed];
        record[134] = (byte)(wide = values[Field.SureSectors]);
        record[135] = (byte)(wide >> 8);
    }
}
