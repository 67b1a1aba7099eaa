using BioTrack.Core.Learning;

namespace BioTrack.HostLink.Advisors;

/// <summary>Combines what several robots have learned into advisors that fit one robot.</summary>
internal static class AdvisorMerge
{
    /// <summary>
    /// For robots that learned apart. They take turns to contribute their most trusted matrix, since votes earned in
    /// different chases do not compare. A matrix that several of them share is taken once.
    /// </summary>
    public static AdvisorSet Merge(IEnumerable<AdvisorSet> robots)
    {
        // One robot's advisors stay as they are: the order of its matrices says which of them is still learning.
        AdvisorSet[] all = [.. robots.DistinctBy(robot => Convert.ToHexString(robot.Export()))];
        if (all is [var only]) return only;

        var turns = all.SelectMany(robot => robot.Matrices.OrderByDescending(matrix => matrix.Vote).Index())
            .OrderBy(turn => turn.Index).ThenByDescending(turn => turn.Item.Vote);
        List<AdvisorTable> chosen = [];
        foreach ((_, AdvisorTable matrix) in turns)
        {
            if (chosen.Count == AdvisorSet.MostMatrices) break;
            if (!chosen.Exists(other => other.DescendsFrom(matrix) && matrix.DescendsFrom(other))) chosen.Add(matrix);
        }

        return new AdvisorSet(chosen);
    }

    /// <summary>
    /// For robots that began with the same advisors. The result is much as if one robot had met all their losses: every
    /// change of a weight or a vote is applied, and every new advisor is added.
    /// </summary>
    public static AdvisorSet Pool(AdvisorSet common, IReadOnlyList<AdvisorSet> robots)
    {
        (AdvisorTable Matrix, AdvisorTable? Origin)[] learned =
        [
            .. from robot in robots
               from matrix in robot.Matrices
               select (matrix, common.Matrices.Where(matrix.DescendsFrom).MaxBy(origin => origin.Advisors.Length)),
        ];
        List<AdvisorTable> pooled =
        [
            .. common.Matrices.Select(origin => Reweighted(
                origin, [.. learned.Where(each => each.Origin == origin).Select(each => each.Matrix)])),
        ];

        // A robot that gave a matrix up took its last, lowered vote along. So such a matrix goes first.
        int Keepers(AdvisorTable matrix) => common.Matrices.FirstOrDefault(matrix.DescendsFrom) is { } origin
            ? learned.Count(each => each.Origin == origin)
            : robots.Count;

        bool hasBegunMatrix = false;
        foreach ((AdvisorTable matrix, AdvisorTable? origin) in learned)
        {
            Advisor[] added = matrix.Advisors[(origin?.Advisors.Length ?? 0)..];
            if (added.Length == 0) continue;
            int losses = matrix.Losses - (origin?.Losses ?? 0);

            // A robot begins a matrix when the last is full by its own wtm.window, which may be below the most.
            if ((origin is null && !hasBegunMatrix) || !Fits(pooled[^1], losses, added))
            {
                if (pooled.Count == AdvisorSet.MostMatrices)
                    pooled.Remove(pooled[..^1].MinBy(old => (Keepers(old), old.Vote))!);
                pooled.Add(new AdvisorTable(origin is null ? matrix.Vote : Weight.One, 0, []));
                hasBegunMatrix = true;
            }

            AdvisorTable newest = pooled[^1];
            pooled[^1] = newest with { Losses = newest.Losses + losses, Advisors = [.. newest.Advisors, .. added] };
        }

        return new AdvisorSet(pooled);
    }

    private static bool Fits(AdvisorTable matrix, int losses, Advisor[] added) =>
        matrix.Losses + losses <= AdvisorSet.MostLosses
        && matrix.Advisors.Length + added.Length <= AdvisorSet.MostAdvisors;

    private static AdvisorTable Reweighted(AdvisorTable origin, AdvisorTable[] copies) => origin with
    {
        Vote = Math.Min(DeaEnsemble.MostVote, Compounded(origin.Vote, copies.Select(copy => copy.Vote))),
        Advisors =
        [
            .. origin.Advisors.Select((advisor, row) => advisor with
            {
                Weight = Compounded(advisor.Weight, copies.Select(copy => copy.Advisors[row].Weight)),
            }),
        ],
    };

    /// <summary>Learning multiplies a weight, so the robots' factors multiply too.</summary>
    private static int Compounded(int before, IEnumerable<int> after) =>
        Weight.Scale(before, after.Aggregate(1f, (factor, weight) => factor * weight / before));
}
