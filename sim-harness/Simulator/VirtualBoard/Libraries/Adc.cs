using BioTrack.Esp32;
using BioTrack.VirtualBoard;
using BioTrack.VirtualBoard.Parts;

namespace System.Device.Adc;

internal sealed class AdcController
{
    private readonly int[] _pinOfChannel = [36, 37, 38, 39, 32, 33, 34, 35];

    public AdcChannel OpenChannel(int channelNumber) => new(_pinOfChannel[channelNumber]);
}

/// <summary>Twelve bits at the runtime's 12 dB of attenuation, which reads 0 below about 0.14 V.</summary>
internal sealed class AdcChannel(int pin)
{
    private const double FloorMillivolts = 142, MillivoltsPerStep = 0.8057;

    public int ReadValue()
    {
        Board board = Board.Call();
        const double Fraction = Wiring.LowerKilohms / (double)(Wiring.UpperKilohms + Wiring.LowerKilohms);
        double millivolts = pin == Pins.Battery ? board.BatteryMillivolts * Fraction * board.Wiring.BatteryGain : 0;
        return Math.Clamp((int)Math.Round((millivolts - FloorMillivolts) / MillivoltsPerStep), 0, 4095);
    }
}
