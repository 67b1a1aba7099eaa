using BioTrack.Profiler.Player;

namespace BioTrack.Profiler.Metering;

/// <summary>The instrumented copy of a <see cref="ReplayRunner"/>, which runs the IL that a board would get.</summary>
internal sealed class MeteredReplay
{
    private readonly object _runner;
    private readonly Action<byte[]> _load;
    private readonly Action _tick;

    public MeteredReplay(byte[] setup)
    {
        _runner = Activator.CreateInstance(MeteredCode.Firmware.CopyOf(typeof(ReplayRunner)), setup)!;
        _load = Bind<Action<byte[]>>(nameof(ReplayRunner.Load));
        _tick = Bind<Action>(nameof(ReplayRunner.Tick));
        Telemetry = Bind<Func<int[]>>(nameof(ReplayRunner.Telemetry))();
    }

    public int[] Telemetry { get; }

    public byte[] Learned() => Bind<Func<byte[]>>(nameof(ReplayRunner.Learned))();

    public TickCost Play(byte[] input)
    {
        _load(input);
        var cost = new TickCost(MeteredCode.Firmware.Methods.Length);
        cost.Count(_tick);
        return cost;
    }

    private T Bind<T>(string method) where T : Delegate =>
        _runner.GetType().GetMethod(method)!.CreateDelegate<T>(_runner);
}
