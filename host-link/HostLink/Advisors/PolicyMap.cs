using BioTrack.Core.Common;

namespace BioTrack.HostLink.Advisors;

/// <summary>The policy over the plane of two features. Each other feature is held at the advisors' median.</summary>
internal sealed class PolicyMap
{
    private readonly Func<int[], Policy> _mapping;
    private readonly int[] _medians;

    private PolicyMap(Func<int[], Policy> mapping, int[] medians, int across, int up) =>
        (_mapping, _medians, Across, Up) = (mapping, medians, across, up);

    /// <summary>Places in <see cref="AdvisorSet.Features"/>.</summary>
    public int Across { get; }
    public int Up { get; }

    /// <summary>The other features with their values, in words.</summary>
    public string Held => string.Join(", ", AdvisorSet.Features.Index()
        .Where(feature => feature.Index != Across && feature.Index != Up)
        .Select(feature => $"{feature.Item} {_medians[feature.Index]}"));

    public static IEnumerable<PolicyMap> OfEachPair(AdvisorSet advisors)
    {
        int[] features = [.. Enumerable.Range(0, AdvisorSet.Features.Count)];
        int[] medians = Array.ConvertAll(features, feature =>
            advisors.Advisors.Select(advisor => advisor.Features[feature]).Order()
                .ElementAtOrDefault(advisors.Advisors.Count() / 2));
        Func<int[], Policy> mapping = advisors.Mapping();
        return
            from across in features
            from up in features[(across + 1)..]
            select new PolicyMap(mapping, medians, across, up);
    }

    public Policy At(int across, int up)
    {
        int[] features = [.. _medians];
        (features[Across], features[Up]) = (across, up);
        return _mapping(features);
    }
}
