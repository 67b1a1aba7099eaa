namespace BioTrack.HostLink.Logs.Mcap;

/// <summary>
/// The schemas and channels of a file, from all their copies. A copy that a checksum covers overrules one without.
/// </summary>
internal sealed class McapDeclarations
{
    private readonly Dictionary<ushort, (McapSchema Copy, bool IsVerified)> _schemas = [];
    private readonly Dictionary<ushort, (McapChannelRecord Copy, bool IsVerified)> _channels = [];
    private bool _disagree;

    /// <summary>Copies differ, a schema cannot be read, or a channel's schema is missing.</summary>
    public bool AreDamaged =>
        _disagree || _channels.Values.Any(channel => channel.Copy.SchemaId != 0 && SchemaOf(channel.Copy) is null);

    /// <summary>Whether a schema or a channel is known only from copies that no checksum covers.</summary>
    public bool AnyUnverified =>
        _schemas.Values.Any(schema => !schema.IsVerified) || _channels.Values.Any(channel => !channel.IsVerified);

    public void Add(McapSchemaRecord record, bool isVerified)
    {
        bool unreadable = !isVerified && record.Schema is { Encoding: McapFormat.JsonSchemaEncoding, Data: [_, ..] }
            && !McapFormat.IsJson(record.Schema.Data);
        if (unreadable) _disagree = true;
        else Add(_schemas, record.Id, record.Schema, isVerified);
    }

    public void Add(McapChannelRecord record, bool isVerified) => Add(_channels, record.Id, record, isVerified);

    public bool HasChannel(ushort id) => _channels.ContainsKey(id);

    /// <summary>Each with its schema, unless that is lost.</summary>
    public Dictionary<ushort, McapChannel> Channels() => _channels.ToDictionary(
        pair => pair.Key, pair => pair.Value.Copy.Channel with { Schema = SchemaOf(pair.Value.Copy) });

    private McapSchema? SchemaOf(McapChannelRecord channel) =>
        channel.SchemaId != 0 && _schemas.TryGetValue(channel.SchemaId, out var schema) ? schema.Copy : null;

    private void Add<T>(Dictionary<ushort, (T Copy, bool IsVerified)> known, ushort id, T copy, bool isVerified)
        where T : notnull
    {
        if (known.TryGetValue(id, out var earlier))
        {
            _disagree |= !earlier.Copy.Equals(copy);
            if (earlier.IsVerified || !isVerified) return;
        }

        known[id] = (copy, isVerified);
    }
}
