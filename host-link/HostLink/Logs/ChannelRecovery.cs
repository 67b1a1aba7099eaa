using System.Text.Json;
using System.Text.Json.Nodes;
using BioTrack.HostLink.Logs.Mcap;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// Makes up for declarations of which no copy survives, as in a cut log that has also lost its beginning. A lost schema
/// is known from its topic, and a lost channel from the keys of its messages.
/// </summary>
internal static class ChannelRecovery
{
    /// <summary>A channel for every number that a message of the file uses, and all that are declared.</summary>
    public static SortedDictionary<ushort, McapChannel> ChannelsOf(McapContents contents)
    {
        SortedDictionary<ushort, McapChannel> channels = [];
        foreach ((ushort id, McapChannel channel) in contents.Channels)
        {
            bool lacksSchema = channel.Schema is null && contents.IsDamaged;
            Topic? topic = lacksSchema ? LogWriter.Topics.FirstOrDefault(topic => topic.Name == channel.Topic) : null;
            channels[id] = topic is null ? channel : channel with { Schema = topic.Schema };
        }

        foreach ((ushort id, McapMessage first) in contents.Undeclared)
        {
            IEnumerable<Topic> undeclared =
                LogWriter.Topics.Where(topic => channels.Values.All(channel => channel.Topic != topic.Name));
            string encoding = McapFormat.IsJson(first.Data.Span) ? McapFormat.JsonEncoding : "";
            channels[id] = (encoding == "" ? null : Identify(first, undeclared))?.NewChannel()
                ?? new McapChannel($"/recovered/{id}", encoding, null);
        }

        return channels;
    }

    /// <summary>
    /// Where several topics fit, as frames and snapshots do, the number that we give a channel decides.
    /// </summary>
    private static Topic? Identify(McapMessage message, IEnumerable<Topic> candidates)
    {
        using var json = JsonDocument.Parse(message.Data);
        if (json.RootElement.ValueKind != JsonValueKind.Object) return null;
        HashSet<string> keys = [.. json.RootElement.EnumerateObject().Select(property => property.Name)];
        Topic? byNumber = LogWriter.Topics.ElementAtOrDefault(message.ChannelId - 1);
        return candidates.Where(topic => Fits(keys, topic)).MaxBy(topic => topic == byNumber);
    }

    private static bool Fits(HashSet<string> keys, Topic topic)
    {
        JsonNode schema = JsonNode.Parse(topic.Schema.Data)!;
        return keys.Count > 0 && keys.All(schema["properties"]!.AsObject().ContainsKey)
            && keys.IsSupersetOf(schema["required"]?.AsArray().GetValues<string>() ?? []);
    }
}
