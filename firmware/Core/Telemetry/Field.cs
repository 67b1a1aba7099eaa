namespace BioTrack.Core.Telemetry;

/// <summary>Each field's place in a record. They are sent in order, so new ones go last.</summary>
internal static class Field
{
    public const int Sectors = 12;
    public const int BoxStepsPerMetre = 50;

    public const int TimeMs = 0;
    public const int LeftCount = 1;
    public const int RightCount = 2;
    public const int BatteryMillivolts = 3;
    public const int HasFrame = 4;
    public const int FrameAgeMs = 5;
    public const int LastTickMs = 6;
    public const int Orders = 7;
    public const int ManualSpeedMmps = 8;
    public const int ManualTurnDegps = 9;

    public const int Zone = 10;
    public const int SeenColumn = 11;
    public const int SeenHeight = 12;
    public const int SeenWidth = 13;
    public const int Resemblance = 14;
    public const int FoveaLeft = 15;
    public const int FoveaTop = 16;
    public const int FoveaWidth = 17;
    public const int FoveaHeight = 18;
    public const int MotionColumn = 19;
    public const int MotionResponse = 20;
    public const int ObstacleShare = 21;
    public const int SeenTurnError = 22;
    public const int SeenTurnTrust = 23;
    public const int OtherColumn = 24;
    public const int OtherHeight = 25;
    public const int StrangerColumn = 26;
    public const int StrangerDepth = 27;

    /// <summary>The first of <see cref="Sectors"/> each, from the left.</summary>
    public const int BoxColumns = 28, BoxRanges = 40;

    public const int Mode = 52;
    public const int Policy = 53;
    public const int ArmedBy = 54;
    public const int StopReason = 55;
    public const int LeftDuty = 56;
    public const int RightDuty = 57;
    public const int X = 58;
    public const int Y = 59;
    public const int Heading = 60;
    public const int HasTarget = 61;
    public const int Bearing = 62;
    public const int BearingSpread = 63;
    public const int Range = 64;
    public const int TargetSpeed = 65;
    public const int TargetCourse = 66;

    public const int CameraTime = 67;
    public const int SeeTime = 68;
    public const int EstimateTime = 69;
    public const int DecideTime = 70;
    public const int DriveTime = 71;
    public const int LinkTime = 72;

    public const int FreeHeapBytes = 73;
    public const int Fault = 74;

    public const int SeenBottom = 75;
    public const int OtherBottom = 76;
    public const int Brightness = 77;
    public const int CandidateColumn = 78;
    public const int CandidateRejection = 79;

    public const int Rejection = 80;
    public const int HorizonRow = 81;
    public const int CameraRoll = 82;
    public const int WheelGain = 83;
    public const int WheelLag = 84;
    public const int WheelDeadBand = 85;
    public const int Warnings = 86;
    public const int TargetConfirmed = 87;
    public const int SureSectors = 88;

    public const int Count = 89;
}
