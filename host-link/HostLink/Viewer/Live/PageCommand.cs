using System.Text.Json;
using System.Text.Json.Serialization;
using BioTrack.Files;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>What a page asks for. docs/dashboard.md lists the actions and what each takes.</summary>
internal sealed record PageCommand(string Action)
{
    /// <summary>Comes back in the answer, so that a page can tell its own answers from other pages'.</summary>
    public string? Id { get; init; }

    public int SpeedMmps { get; init; }

    public int TurnDegps { get; init; }

    /// <summary>A setting, a file, or what is taught: target or obstacle.</summary>
    public string Name { get; init; } = "";

    public string Value { get; init; } = "";

    /// <summary>Settings by name.</summary>
    public IReadOnlyDictionary<string, JsonElement> Values { get; init; } = new Dictionary<string, JsonElement>();

    /// <summary>The bytes of a settings file, or of the frame to teach from.</summary>
    public byte[]? Data { get; init; }

    /// <summary>A patch of the thing's colours, as X, Y, width and height in the frame.</summary>
    public int[]? Region { get; init; }

    /// <summary>The box round all of the target, in the same form.</summary>
    public int[]? Outline { get; init; }

    public int DistanceMm { get; init; }

    public int HeightMm { get; init; }

    public int ViewDeg { get; init; }

    public int CameraHeightMm { get; init; } = TargetPlacement.UsualCameraHeightMm;

    [JsonIgnore]
    public bool Arms => Action is "chase" or "manual";
}

/// <param name="Text">What became of the command, in words.</param>
internal sealed record PageAnswer(string Text, bool Refused = false)
{
    public string? Id { get; init; }

    /// <summary>Settings that are proposed, by name. None of them has been sent to the robot.</summary>
    public IReadOnlyDictionary<string, int>? Values { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The text of a settings file.</summary>
    public string? File { get; init; }

    public static PageAnswer Proposing(IEnumerable<(int Setting, int Value)> changes) => new("Nothing is set yet.")
    {
        Values = changes.ToDictionary(change => SettingText.All[change.Setting].Name, change => change.Value),
    };

    /// <summary>The answer of some work, or its refusal.</summary>
    public static PageAnswer? Of(Func<PageAnswer?> work)
    {
        try
        {
            return work();
        }
        catch (InputException e)
        {
            return new PageAnswer(e.Message, Refused: true);
        }
    }
}
