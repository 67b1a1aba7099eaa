using BioTrack.Core.Common;
using BioTrack.Core.Learning;

namespace BioTrack.Studies.Dea;

/// <summary>The policy for a target that vanished at a speed and a resemblance, each from 0 to 99.</summary>
internal delegate Policy Mapping(int speed, int resemblance);

/// <summary>
/// The three families of Baum 2013, section 4.2. The paper draws GT2 and GT3 but gives no recipe for them.
/// </summary>
internal static class GroundTruthMapping
{
    public const int Side = DeaEnsemble.MaxFeature + 1;

    private const int LastSeenDiscs = 8, SearchDiscs = 3, LeastRadius = 10, MostRadius = 20;

    /// <summary>Slow targets stop and fast ones drive on.</summary>
    public static Mapping Gt1(Random _) => (speed, _) => speed < Side / 2 ? Policy.LastSeen : Policy.Predicted;

    /// <summary>Many regions of policy 1.</summary>
    public static Mapping Gt2(Random random) =>
        WithDiscs((_, _) => Policy.Predicted, LastSeenDiscs, Policy.LastSeen, random);

    /// <summary>GT2 with regions where neither kind of pursuit succeeds.</summary>
    public static Mapping Gt3(Random random) => WithDiscs(Gt2(random), SearchDiscs, Policy.Search, random);

    private static Mapping WithDiscs(Mapping under, int count, Policy policy, Random random)
    {
        (int X, int Y, int Radius)[] discs = [.. Enumerable.Range(0, count)
            .Select(_ => (random.Next(Side), random.Next(Side), random.Next(LeastRadius, MostRadius + 1)))];
        return (speed, resemblance) =>
            discs.Any(disc => double.Hypot(speed - disc.X, resemblance - disc.Y) <= disc.Radius)
            ? policy
            : under(speed, resemblance);
    }
}
