using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;

namespace BioTrack.Profiler.Metering;

/// <summary>The firmware on a processor of a given speed: each tick takes as long as its metered cost.</summary>
/// <param name="speed">1 is the board that we assume.</param>
internal sealed class MeteredController(RobotSettings settings, double speed) : IController
{
    public const double UnitsPerMs = 1000;

    /// <summary>The SPI clock sets this, so it is the same at every speed.</summary>
    private const int FrameReadMs = 18;

    private readonly ScriptedHost _host = new();
    private MeteredReplay? _runner;
    private byte[]? _inherited;

    public int[] Telemetry => _runner?.Telemetry ?? [];

    public float? Sighting => FirmwareController.SightingIn(Telemetry);

    public byte[]? Learned { get => _runner?.Learned() ?? _inherited; set => _inherited = value; }

    public Duties Tick(SensorInputs inputs)
    {
        if (_runner is null)
        {
            _runner = new MeteredReplay(TickInputWriter.Setup(settings, _inherited));
            _host.Arm(byHand: false);
        }

        TickCost cost = _runner.Play(TickInputWriter.Tick(inputs, _host.Take()));
        int workMs = FrameReadMs + (int)Math.Ceiling(cost.Units / (UnitsPerMs * speed));
        return new Duties(Telemetry[Field.LeftDuty], Telemetry[Field.RightDuty], workMs);
    }
}
