using BioTrack.Esp32;
using BioTrack.VirtualBoard;
using BioTrack.VirtualBoard.Parts;

namespace System.Device.Gpio;

internal enum PinMode { InputPullUp, Output }

internal readonly record struct PinValue(bool IsHigh)
{
    public static explicit operator bool(PinValue value) => value.IsHigh;
}

internal sealed class GpioController
{
    private readonly Board _board = Board.Current;

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        Board.Call();
        _board.Chip.Reserve(pinNumber, mode == PinMode.Output);
        var pin = new GpioPin(pinNumber, mode);
        pin.Drive(_board, false);
        return pin;
    }
}

internal sealed class GpioPin(int number, PinMode mode)
{
    public PinValue Read() => new(!(Board.Call(Garbage.PinRead).ButtonIsDown && number == Pins.Button));

    public void Toggle()
    {
        Board board = Board.Call();
        Drive(board, !board.Chip.Levels[number]);
    }

    internal void Drive(Board board, bool high)
    {
        if (mode != PinMode.Output) return;
        board.Chip.Levels[number] = high;
        board.OneShot.Sense(board.Chip, board.NowUs);
        if (number == Pins.CameraSelect && high) board.Camera.Deselect();
    }
}

internal readonly record struct GpioPulseCount(long Count);

internal sealed class GpioPulseCounter
{
    private const int LongestFilter = 1023;

    private readonly (int A, int B) _pins;
    private long? _startCount;

    public GpioPulseCounter(int pinNumberA, int pinNumberB)
    {
        Chip chip = Board.Call().Chip;
        chip.TakePulseCounter();
        chip.Reserve(pinNumberA, asOutput: false);
        chip.Reserve(pinNumberB, asOutput: false);
        _pins = (pinNumberA, pinNumberB);
    }

    public ushort FilterPulses
    {
        get;
        set => field = value <= LongestFilter ? value : throw new ArgumentException("The filter is too long.");
    }

    public void Start() => _startCount = Count(Board.Call());

    public GpioPulseCount Read() => new(Count(Board.Call(Garbage.CounterRead)) - _startCount ?? 0);

    private long Count(Board board)
    {
        Wiring wiring = board.Wiring;
        int left = board.World.Robot.LeftCount * wiring.LeftEncoder;
        int right = board.World.Robot.RightCount * wiring.RightEncoder;
        return _pins switch
        {
            (Pins.LeftEncoderA, Pins.LeftEncoderB) => wiring.EncodersSwapped ? right : left,
            (Pins.RightEncoderA, Pins.RightEncoderB) => wiring.EncodersSwapped ? left : right,
            _ => 0,
        };
    }
}
