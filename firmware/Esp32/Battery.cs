using System.Device.Adc;

namespace BioTrack.Esp32;

/// <summary>The pack's voltage, through a divider on <see cref="Pins.Battery"/>.</summary>
internal sealed class Battery
{
    private const int ChannelOfPin = 4;
    private const int UpperKilohms = 100, LowerKilohms = 27;

    // ESP-IDF's straight line for a chip whose reference is the nominal 1.1 V. Chips differ by up to a tenth.
    private const int OffsetMillivolts = 142, SpanMillivolts = 3300, Steps = 4096;

    private readonly AdcChannel _channel = new AdcController().OpenChannel(ChannelOfPin);

    public int ReadMillivolts(int trimPermille)
    {
        int raw = _channel.ReadValue();
        if (raw == 0) return 0;
        int atPin = OffsetMillivolts + raw * SpanMillivolts / Steps;
        return atPin * (UpperKilohms + LowerKilohms) / LowerKilohms * trimPermille / 1000;
    }
}
