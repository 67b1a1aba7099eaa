namespace BioTrack.Esp32;

/// <summary>The GPIO numbers on an ESP32-WROOM-32. A test holds the table in hardware/README.md to these.</summary>
internal static class Pins
{
    public const int MotorEnable = 4, Heartbeat = 33;
    public const int LeftPwm = 25, LeftIn1 = 27, LeftIn2 = 13;
    public const int RightPwm = 26, RightIn1 = 21, RightIn2 = 22;
    public const int LeftEncoderA = 34, LeftEncoderB = 35;
    public const int RightEncoderA = 36, RightEncoderB = 39;
    public const int CameraClock = 18, CameraMiso = 19, CameraMosi = 23, CameraSelect = 5;
    public const int LinkTx = 17, LinkRx = 16;
    public const int Battery = 32;

    // Not the BOOT button: a computer pulls GPIO 0 low when it opens the USB port, and would start a chase.
    public const int Button = 14;
    public const int Led = 2;
}
