using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace BioTrack.HostLink.Logs;

/// <summary>
/// The JSON schema of a message's type, in the subset that Foxglove and Lichtblick read. .NET's own exporter writes
/// references and unions with null, and they take neither.
/// </summary>
internal static class MessageSchema
{
    public static JsonObject Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum) return new() { ["type"] = "integer", ["oneOf"] = NamedValues(type) };
        if (type == typeof(byte[])) return new() { ["type"] = "string", ["contentEncoding"] = "base64" };
        JsonTypeInfo info = Topic.Json.GetTypeInfo(type);
        return Type.GetTypeCode(type) switch
        {
            TypeCode.String => new() { ["type"] = "string" },
            TypeCode.Boolean => new() { ["type"] = "boolean" },
            TypeCode.Int32 or TypeCode.Int64 => new() { ["type"] = "integer" },
            TypeCode.Double => new() { ["type"] = "number" },
            _ when info.ElementType is { } element => new() { ["type"] = "array", ["items"] = Of(element) },
            _ => OfObject(info),
        };
    }

    public static JsonObject Property(string type, string description) => new()
    {
        ["type"] = type,
        ["description"] = description,
    };

    /// <summary>An enumeration as those viewers read it, who then show names for the numbers.</summary>
    public static JsonArray NamedValues(Type enumeration) =>
    [
        .. Enum.GetValues(enumeration).Cast<Enum>().Select(value => new JsonObject
        {
            ["title"] = JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.ToString()),
            ["const"] = Convert.ToInt32(value, CultureInfo.InvariantCulture),
        }),
    ];

    private static JsonObject OfObject(JsonTypeInfo info)
    {
        JsonObject properties = [];
        JsonArray required = [];
        foreach (JsonPropertyInfo property in info.Properties.Where(property => property.Get is not null))
        {
            JsonObject schema = Of(property.PropertyType);
            object[] notes = property.AttributeProvider?.GetCustomAttributes(inherit: false) ?? [];
            if (notes.OfType<DescriptionAttribute>().FirstOrDefault() is { } text)
                schema["description"] = text.Description;
            properties[property.Name] = schema;
            if (property.IsRequired) required.Add(property.Name);
        }

        return new() { ["type"] = "object", ["properties"] = properties, ["required"] = required };
    }
}
