using BioTrack.Core.Common;
using static BioTrack.Studies.Dea.GroundTruthMapping;

namespace BioTrack.Studies.Dea;

/// <summary>One of the paper's simulations: a ground truth and 100 targets, the same for every learner.</summary>
internal sealed class LearningTrial
{
    public const int Targets = 100, TargetsPerCheck = 5;

    private readonly (int Speed, int Resemblance)[] targets;
    private readonly (int Speed, int Resemblance, Policy Best)[] probes;

    /// <param name="stride">
    /// Correctness is measured at one point in each square of this side. 1 is equation 25 exactly.
    /// </param>
    public LearningTrial(Func<Random, Mapping> family, int seed, int stride)
    {
        var random = new Random(seed);
        Truth = family(random);
        targets = [.. Enumerable.Range(0, Targets).Select(_ => (random.Next(Side), random.Next(Side)))];
        probes =
        [
            .. from column in Enumerable.Range(0, Side / stride)
               from row in Enumerable.Range(0, Side / stride)
               let speed = column * stride + random.Next(stride)
               let resemblance = row * stride + random.Next(stride)
               select (speed, resemblance, Truth(speed, resemblance)),
        ];
    }

    public Mapping Truth { get; }

    /// <summary>Shows the learner every target, and returns its correctness after each few.</summary>
    public double[] Teach(Learner learner) => [.. targets.Chunk(TargetsPerCheck).Select(chunk =>
    {
        foreach ((int speed, int resemblance) in chunk)
            learner.Learn(learner.Decide(speed, resemblance) == Truth(speed, resemblance));
        int right = probes.Count(probe => learner.Decide(probe.Speed, probe.Resemblance) == probe.Best);
        return (double)right / probes.Length;
    })];
}
