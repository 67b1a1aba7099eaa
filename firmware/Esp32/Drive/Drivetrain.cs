using System.Device.Gpio;
using BioTrack.Core.Common;
using BioTrack.Core.Link;
using BioTrack.Core.Settings;
using nanoFramework.Hardware.Esp32;

namespace BioTrack.Esp32.Drive;

/// <summary>Both motors and both encoders, turned so that positive is forwards however they are wired.</summary>
internal sealed class Drivetrain(GpioController gpio, MotorGate gate)
{
    /// <summary>Of both treads together. In a turn on the spot it shifts the picture by three pixels.</summary>
    private const int VisibleTravelMm = 4;

    private readonly Motor _left = new(gpio, DeviceFunction.PWM1, Pins.LeftPwm, Pins.LeftIn1, Pins.LeftIn2);
    private readonly Motor _right = new(gpio, DeviceFunction.PWM2, Pins.RightPwm, Pins.RightIn1, Pins.RightIn2);
    private readonly Encoder _leftEncoder = new(Pins.LeftEncoderA, Pins.LeftEncoderB);
    private readonly Encoder _rightEncoder = new(Pins.RightEncoderA, Pins.RightEncoderB);
    private int _leftSign = 1, _rightSign = 1;

    /// <summary>
    /// Whether the wheels turned before the last <see cref="Sense"/>, by enough to shift the picture.
    /// </summary>
    public bool HasMoved { get; private set; }

    public void Sense(SensorInputs inputs, int[] settings)
    {
        int left = _leftEncoder.Read(settings[Setting.LeftEncoderReversed] != 0);
        int right = _rightEncoder.Read(settings[Setting.RightEncoderReversed] != 0);
        int leftStep = left - inputs.LeftCount, rightStep = right - inputs.RightCount;
        int counts = (leftStep < 0 ? -leftStep : leftStep) + (rightStep < 0 ? -rightStep : rightStep);
        HasMoved = counts > settings[Setting.CountsPerMetre] * VisibleTravelMm / 1000;
        inputs.LeftCount = left;
        inputs.RightCount = right;

        // Noted here because in lockstep the settings are a simulated robot's, and the wires are still these.
        _leftSign = settings[Setting.LeftMotorReversed] != 0 ? -1 : 1;
        _rightSign = settings[Setting.RightMotorReversed] != 0 ? -1 : 1;
    }

    public void Apply(LinkedRobot link)
    {
        bool on = link.MotorsOn;
        if (!on) gate.Close();
        _left.Drive(link.LeftDutyPermille * _leftSign);
        _right.Drive(link.RightDutyPermille * _rightSign);
        if (on) gate.HoldOpen();
    }
}
