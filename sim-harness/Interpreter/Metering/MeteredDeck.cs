using BioTrack.Interpreter.Player;

namespace BioTrack.Interpreter.Metering;

/// <summary>The instrumented copy of a <see cref="Deck"/>, which runs the IL that a board would get.</summary>
internal sealed class MeteredDeck
{
    private readonly object _deck;
    private readonly Action<byte[]> _load;
    private readonly Action _tick;

    public MeteredDeck(byte[] setup)
    {
        _deck = Activator.CreateInstance(MeteredCode.Firmware.CopyOf(typeof(Deck)), setup)!;
        _load = Bind<Action<byte[]>>(nameof(Deck.Load));
        _tick = Bind<Action>(nameof(Deck.Tick));
        Telemetry = Bind<Func<int[]>>(nameof(Deck.Telemetry))();
    }

    public int[] Telemetry { get; }

    public byte[] Learned() => Bind<Func<byte[]>>(nameof(Deck.Learned))();

    public Tally Play(byte[] cue)
    {
        _load(cue);
        var tally = new Tally(MeteredCode.Firmware.Methods.Length);
        tally.Count(_tick);
        return tally;
    }

    private T Bind<T>(string method) where T : Delegate => _deck.GetType().GetMethod(method)!.CreateDelegate<T>(_deck);
}
