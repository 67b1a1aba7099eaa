namespace BioTrack.HostLink.Viewer.Reports;

/// <summary>Keeps evenly spaced items of a stream of any length, and its last, in bounded memory.</summary>
internal sealed class Decimator<T>(int limit)
    where T : class
{
    private readonly List<T> _kept = [];
    private long _seen;

    /// <summary>One item in this many is kept.</summary>
    public long Stride { get; private set; } = 1;

    public T? Last { get; private set; }

    public IEnumerable<T> Items => Last is null || ReferenceEquals(Last, _kept[^1]) ? _kept : _kept.Append(Last);

    public void Add(T item)
    {
        Last = item;
        if (_seen++ % Stride != 0) return;
        _kept.Add(item);
        if (_kept.Count <= limit) return;
        int place = 0;
        _kept.RemoveAll(_ => place++ % 2 == 1);
        Stride *= 2;
    }
}
