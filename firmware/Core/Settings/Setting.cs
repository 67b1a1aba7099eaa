namespace BioTrack.Core.Settings;

/// <summary>Each setting's number. Links, logs and saved settings use these, so new ones go at the end.</summary>
internal static class Setting
{
    public const int TargetColours = 0;
    public const int LowerY = 1;
    public const int LowerU = 2;
    public const int LowerV = 3;
    public const int UpperY = 4;
    public const int UpperU = 5;
    public const int UpperV = 6;
    public const int TargetHeightMm = 7;
    public const int TargetWidthMm = 8;
    public const int TargetSpeedMmps = 9;

    public const int ObstacleY = 10;
    public const int ObstacleU = 11;
    public const int ObstacleV = 12;
    public const int ObstacleHeightMm = 13;
    public const int ClearanceMm = 14;

    public const int FieldOfViewDeg = 15;
    public const int CameraHeightMm = 16;
    public const int HorizonRow = 17;

    public const int WheelTrackMm = 18;
    public const int CountsPerMetre = 19;
    public const int SlipPercent = 20;
    public const int FullSpeedMmps = 21;
    public const int SpeedLimitMmps = 22;
    public const int TurnLimitDegps = 23;
    public const int DeadBandPermille = 24;
    public const int RampPermillePerS = 25;

    public const int LowBatteryMillivolts = 26;
    public const int CameraTimeoutMs = 27;
    public const int StallTimeoutMs = 28;

    public const int LostBelowPercent = 29;
    public const int DoubtBelowPercent = 30;
    public const int DoubtGain = 31;
    public const int CoastMs = 32;
    public const int RecoverMs = 33;
    public const int MotionThreshold = 34;
    public const int LookMs = 35;
    public const int LeadPercent = 36;
    public const int CaptureMm = 37;

    public const int UseEstmd = 38;
    public const int UseFovea = 39;
    public const int UseHap = 40;
    public const int UseDea = 41;
    public const int UseEncircle = 42;

    public const int AcceptPercent = 43;
    public const int IgnoreStill = 44;

    public const int LeftMotorReversed = 45;
    public const int RightMotorReversed = 46;
    public const int LeftEncoderReversed = 47;
    public const int RightEncoderReversed = 48;
    public const int BatteryTrimPermille = 49;

    public const int HorizonTrimPercent = 50;
    public const int PixelAspectPercent = 51;
    public const int CameraAheadMm = 52;
    public const int CameraFlip = 53;
    public const int CameraMirror = 54;
    public const int LockExposure = 55;
    public const int TaughtBrightness = 56;

    public const int MotorLagMs = 57;
    public const int LinkTimeoutMs = 58;

    public const int ColourBottomPercent = 59;
    public const int ColourTopPercent = 60;
    public const int UseFloorScan = 61;

    public const int DeaAlphaPercent = 62;
    public const int DeaBetaPercent = 63;
    public const int DeaDeltaPercent = 64;
    public const int DeaEpsilonPercent = 65;
    public const int DeaPsiPercent = 66;
    public const int WtmWindow = 67;
    public const int FixedPolicy = 68;

    public const int ProcessNoiseMmps = 69;
    public const int MeasurementNoisePercent = 70;
    public const int Estimator = 71;
    public const int TeamRole = 72;

    public const int Count = 73;
}
