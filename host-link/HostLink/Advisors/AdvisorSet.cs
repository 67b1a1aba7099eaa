using BioTrack.Core.Common;
using BioTrack.Core.Learning;
using BioTrack.Core.Settings;
using BioTrack.Files;

namespace BioTrack.HostLink.Advisors;

/// <summary>A past loss of the target, and the policy that it recommends.</summary>
/// <param name="Features">In the order of <see cref="AdvisorSet.Features"/>.</param>
/// <param name="Weight">In thousandths.</param>
internal sealed record Advisor(int[] Features, Policy Policy, int Weight)
{
    /// <summary>Whether it is the same advisor, whatever has happened to its weight.</summary>
    public bool Matches(Advisor other) => Policy == other.Policy && Features.SequenceEqual(other.Features);
}

/// <summary>One <see cref="AdvisorMatrix"/>.</summary>
/// <param name="Vote">In thousandths.</param>
/// <param name="Losses">How many it has learned from.</param>
internal sealed record AdvisorTable(int Vote, int Losses, Advisor[] Advisors)
{
    /// <summary>Whether this is the other, or what the other has grown into. Advisors are only ever appended.</summary>
    public bool DescendsFrom(AdvisorTable other) =>
        Advisors.Length >= other.Advisors.Length
        && Advisors.Zip(other.Advisors).All(pair => pair.First.Matches(pair.Second));
}

/// <summary>A robot's export as plain values. All that the host knows of the firmware's format is here.</summary>
/// <param name="Matrices">Oldest first.</param>
internal sealed record AdvisorSet(IReadOnlyList<AdvisorTable> Matrices)
{
    public const int MostMatrices = DeaEnsemble.MostMatrices, MostLosses = DeaEnsemble.MostWindow;
    public const int MostAdvisors = AdvisorMatrix.MostRows;
    public const int MostFeature = DeaEnsemble.MaxFeature;

    /// <summary>What describes a loss. Each runs from 0 to <see cref="MostFeature"/>.</summary>
    public static IReadOnlyList<string> Features { get; } = ["speed", "resemblance", "heading"];

    public IEnumerable<Advisor> Advisors => Matrices.SelectMany(matrix => matrix.Advisors);

    /// <summary>Such as "27 advisors in 3 matrices".</summary>
    public string Summary =>
        $"{Advisors.Count()} advisors in {Matrices.Count} {(Matrices.Count == 1 ? "matrix" : "matrices")}";

    /// <param name="name">What an error should call it.</param>
    /// <exception cref="InputException">It is damaged or comes from a later release.</exception>
    public static AdvisorSet Read(string name, byte[] export)
    {
        DeaEnsemble ensemble = Import(name, export);
        return new AdvisorSet([.. ensemble.Matrices.Take(ensemble.Count).Select(ToTable)]);
    }

    public byte[] Export()
    {
        byte[] bytes = new byte[AdvisorFormat.MaxBytes];
        return bytes[..AdvisorFormat.Write([.. Matrices.Select(ToMatrix)], Matrices.Count, bytes, 0)];
    }

    /// <summary>The policy that a robot with these advisors takes for given features, by the firmware's code.</summary>
    public Func<int[], Policy> Mapping()
    {
        DeaEnsemble ensemble = Import("advisors", Export());
        return features => ensemble.Decide(features[0], features[1], features[2]);
    }

    private static DeaEnsemble Import(string name, byte[] export)
    {
        var ensemble = new DeaEnsemble(new RobotSettings());
        if (ensemble.Import(export, 0, export.Length)) return ensemble;
        throw new InputException(export is [> AdvisorFormat.Version, ..]
            ? $"{name}: the advisors are in format {export[0]}, and this release reads up to {AdvisorFormat.Version}."
            : $"{name}: the advisors are damaged or cut short.");
    }

    private static AdvisorTable ToTable(AdvisorMatrix matrix) => new(
        matrix.Vote,
        matrix.Losses,
        [.. matrix.Table.Chunk(AdvisorMatrix.RowBytes).Take(matrix.Rows).Select(ToAdvisor)]);

    private static Advisor ToAdvisor(byte[] row) => new(
        [row[AdvisorMatrix.SpeedAt], row[AdvisorMatrix.ResemblanceAt], row[AdvisorMatrix.HeadingAt]],
        (Policy)row[AdvisorMatrix.PolicyAt],
        AdvisorFormat.ReadWord(row, AdvisorMatrix.WeightAt));

    private static AdvisorMatrix ToMatrix(AdvisorTable table)
    {
        var matrix = new AdvisorMatrix { Vote = table.Vote, Losses = table.Losses };
        foreach ((int[] features, Policy policy, int weight) in table.Advisors)
            matrix.Add(features[0], features[1], features[2], policy, weight);
        return matrix;
    }
}
