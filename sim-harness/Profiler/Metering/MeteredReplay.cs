using BioTrack.Profiler.Player;

namespace BioTrack.Profiler.Metering;

/// <summary>The instrumented copy of a <see cref="ReplayRunner"/>, which runs the IL that a board would get.</summary>
internal sealed class MeteredReplay
{
    private readonly object _deck;
    private readonly Action<byte[]> _load;
    private readonly Action _tick;

    public MeteredReplay(byte[] setup)
    {
        _deck = Activator.CreateInstance(MeteredCode.Firmware.CopyOf(typeof(ReplayRunner)), setup)!;
        _load = Bind<Action<byte[]>>(nameof(ReplayRunner.Load));
        _tick = Bind<Action>(nameof(ReplayRunner.Tick));
        Telemetry = Bind<Func<int[]>>(nameof(ReplayRunner.Telemetry))();
    }

    public int[] Telemetry { get; }

    public byte[] Learned() => Bind<Func<byte[]>>(nameof(ReplayRunner.Learned))();

    public Tally Play(byte[] cue)
    {
        _load(cue);
        var tally = new Tally(MeteredCode.Firmware.Methods.Length);
        tally.Count(_tick);
        return tally;
    }

    private T Bind<T>(string method) where T : Delegate => _deck.GetType().GetMethod(method)!.CreateDelegate<T>(_deck);
}
