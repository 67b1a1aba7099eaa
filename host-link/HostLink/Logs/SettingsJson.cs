using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Logs;

/// <summary>The settings as one flat object, by the names that users know.</summary>
internal sealed class SettingsJson : JsonConverter<SettingsEntry>
{
    public static JsonObject Schema()
    {
        var properties = new JsonObject();
        foreach (SettingInfo setting in SettingText.All)
            properties[setting.Name] = MessageSchema.Property("integer", setting.Meaning);
        return new JsonObject { ["type"] = "object", ["properties"] = properties };
    }

    public override void Write(Utf8JsonWriter writer, SettingsEntry value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.Values, options);

    public override SettingsEntry Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(JsonSerializer.Deserialize<Dictionary<string, int>>(ref reader, options) ?? throw new JsonException());
}
