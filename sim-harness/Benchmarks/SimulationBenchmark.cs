using BenchmarkDotNet.Attributes;
using BioTrack.Simulator.Baselines;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Benchmarks;

/// <summary>
/// Time on one core per simulated second of whole chases: layout, physics, rendering and the firmware.
/// A mean of 10 ms is 100 times real time.
/// </summary>
[MemoryDiagnoser]
public class SimulationBenchmark
{
    private const int SimulatedS = 100;

    private Scenario scenario = null!;

    [Params("open", "decoys", "rough", "home")]
    public string Scenario { get; set; } = "";

    [GlobalSetup]
    public void Load() => scenario = ScenarioFile.Load(Scenario);

    [Benchmark(OperationsPerInvoke = SimulatedS)]
    public void SimulatedSecond()
    {
        long leftMs = SimulatedS * 1000;
        for (int seed = 1; leftMs > 0; seed++)
        {
            float limitS = MathF.Min(scenario.TimeLimitS, leftMs / 1000f);
            var world = new Simulation(scenario with { TimeLimitS = limitS }, seed);
            Chase.Run(world, ControllerCatalog.Create(ControllerCatalog.Firmware, world));
            leftMs -= world.TimeMs;
        }
    }
}
