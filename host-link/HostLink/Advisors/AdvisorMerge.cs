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
        AdvisorMatrix[] chosen =
        [
            .. exports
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

    private static IEnumerable<AdvisorMatrix> MostTrustedFirst(DeaEnsemble ensemble) =>
        ensemble.Matrices.Take(ensemble.Seated).OrderByDescending(matrix => matrix.Vote);

    private static string Advisors(AdvisorMatrix matrix) => Convert.ToHexString(
        [.. matrix.Speeds[..matrix.Rows], .. matrix.Resemblances[..matrix.Rows], .. matrix.Policies[..matrix.Rows]]);
}
