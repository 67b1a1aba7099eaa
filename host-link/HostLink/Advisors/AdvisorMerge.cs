using BioTrack.Core.Learning;
using BioTrack.Files;

namespace BioTrack.HostLink.Advisors;

/// <summary>Pools what several robots have learned into one export that fits a robot.</summary>
internal static class AdvisorMerge
{
    /// <summary>
    /// The robots take turns to contribute their most trusted matrix, since votes earned in different chases do not
    /// compare. A matrix that several of them share is taken once.
    /// </summary>
    /// <param name="exports">Each robot's export, with the name that an error should call it by.</param>
    /// <exception cref="InputException">An export is damaged or comes from a later release.</exception>
    public static byte[] Merge(IEnumerable<(string Name, byte[] Bytes)> exports)
    {
        // One robot's export stays as it is: the order of its matrices says which of them is still learning.
        (string Name, byte[] Bytes)[] all = [.. exports.DistinctBy(export => Convert.ToHexString(export.Bytes))];
        if (all is [var only]) return Export(Open(only.Name, only.Bytes));
        AdvisorMatrix[] chosen =
        [
            .. all
                .SelectMany(export => MostTrustedFirst(Open(export.Name, export.Bytes)).Index())
                .OrderBy(turn => turn.Index).ThenByDescending(turn => turn.Item.Vote)
                .Select(turn => turn.Item)
                .DistinctBy(Advisors)
                .Take(DeaEnsemble.RobotSeats),
        ];
        var bytes = new byte[AdvisorFormat.MaxBytes(chosen.Length, chosen.Select(m => m.Rows).DefaultIfEmpty().Max())];
        return bytes[..AdvisorFormat.Write(chosen, chosen.Length, bytes, 0)];
    }

    /// <summary>Loads an export into an ensemble of the robot's size.</summary>
    /// <exception cref="InputException">It is damaged or comes from a later release.</exception>
    public static DeaEnsemble Open(string name, byte[] export)
    {
        var ensemble = new DeaEnsemble(new LearningOptions());
        if (ensemble.Import(export, 0, export.Length)) return ensemble;
        throw new InputException(export is [> AdvisorFormat.Version, ..]
            ? $"{name}: the advisors are in format {export[0]}, and this release reads format {AdvisorFormat.Version}."
            : $"{name}: the advisors are damaged or cut short.");
    }

    public static byte[] Export(DeaEnsemble ensemble)
    {
        byte[] bytes = new byte[ensemble.MaxExportBytes];
        return bytes[..ensemble.Export(bytes, 0)];
    }

    /// <summary>Such as "27 advisors in 3 matrices".</summary>
    public static string Summary(byte[] export)
    {
        AdvisorMatrix[] matrices = [.. MostTrustedFirst(Open("advisors", export))];
        string unit = matrices.Length == 1 ? "matrix" : "matrices";
        return $"{matrices.Sum(matrix => matrix.Rows)} advisors in {matrices.Length} {unit}";
    }

    private static IEnumerable<AdvisorMatrix> MostTrustedFirst(DeaEnsemble ensemble) =>
        ensemble.Matrices.Take(ensemble.Seated).OrderByDescending(matrix => matrix.Vote);

    private static string Advisors(AdvisorMatrix matrix) => Convert.ToHexString(
        [.. matrix.Speeds[..matrix.Rows], .. matrix.Resemblances[..matrix.Rows], .. matrix.Policies[..matrix.Rows]]);
}
