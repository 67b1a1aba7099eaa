namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>The keys and values of a channel or a metadata record. Two are equal if they hold the same.</summary>
internal sealed class McapMap : Dictionary<string, string>
{
    public override bool Equals(object? obj) =>
        obj is McapMap other && Count == other.Count && !this.Except(other).Any();

    public override int GetHashCode() => Count;
}
