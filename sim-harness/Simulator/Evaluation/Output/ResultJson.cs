using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>Results as JSON, with the keys that `--json` prints.</summary>
internal static class ResultJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        WriteIndented = true,
    };

    public static void Write(Stream file, object result) => JsonSerializer.Serialize(file, result, Options);

    /// <summary>One object with the keys of all the parts.</summary>
    public static JsonObject Merged(params object?[] parts) => new(
        from part in parts
        where part is not null
        from key in JsonSerializer.SerializeToNode(part, Options)!.AsObject()
        select KeyValuePair.Create(key.Key, key.Value?.DeepClone()));
}
