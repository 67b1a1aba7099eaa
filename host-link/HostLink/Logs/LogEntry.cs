using System.Collections;
using System.ComponentModel;
using System.Text.Json.Serialization;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Logs.Foxglove;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Logs;

/// <summary>One message of a log. Its properties are the stored format: add to them, but never rename one.</summary>
internal abstract record LogEntry
{
    public const long NsPerMs = 1_000_000, NsPerS = 1_000_000_000;

    /// <summary>
    /// Simulated time, or Unix time in a recording. Entries of one tick share it, and are read in the order of
    /// <see cref="EntryOrder"/>.
    /// </summary>
    [JsonIgnore]
    public long TimeNs { get; init; }

    /// <summary>False for what was stored as valid JSON but cannot be used.</summary>
    public virtual bool IsValid() => true;
}

/// <param name="Number">Rises by one a tick. Any other step means that ticks are missing.</param>
/// <param name="Values">As <see cref="Core.Telemetry.TelemetryWriter.Values"/>.</param>
[JsonConverter(typeof(TickJson))]
internal sealed record TickEntry(long Number, int[] Values) : LogEntry
{
    /// <summary>Which fields the tick holds, if not all: earlier firmware had fewer. The others are 0.</summary>
    public BitArray? Present { get; init; }

    public bool Has(int field) => Present?[field] ?? true;

    /// <summary>The value in the unit that the field's name ends with, or null if the tick lacks it.</summary>
    public double? InUnits(int field) => Has(field) ? TickJson.InUnits(field, Values[field]) : null;

    public TickEntry WithOnly(Func<int, bool> fields) =>
        this with { Present = new BitArray([.. Enumerable.Range(0, Values.Length).Select(fields)]) };
}

/// <summary>Every setting by name, in force from the next tick.</summary>
[JsonConverter(typeof(SettingsJson))]
internal sealed record SettingsEntry(IReadOnlyDictionary<string, int> Values) : LogEntry
{
    /// <param name="values">Indexed by <see cref="Setting"/>.</param>
    public static SettingsEntry Of(IEnumerable<int> values) =>
        new(SettingText.All.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second));

    /// <summary>Null for a setting that the firmware of the log did not have.</summary>
    public int? ValueOf(int setting) => Values.TryGetValue(SettingText.All[setting].Name, out int value) ? value : null;
}

internal sealed record AdvisorsEntry(
    [property: Description("What DEA had learned, as the robot exports it.")] byte[] Data) : LogEntry;

internal sealed record EventEntry([property: Description("What happened, in words.")] string Text) : LogEntry;

/// <summary>A picture in the shape of Foxglove's RawImage, which its image panel shows.</summary>
internal abstract record ImageEntry(byte[] Data) : LogEntry
{
    public const string CameraFrame = "camera";

    public FoxgloveTime Timestamp => FoxgloveTime.Of(TimeNs);
    public string FrameId { get; } = CameraFrame;
    public int Width { get; } = FrameFormat.Width;
    public int Height { get; } = FrameFormat.Height;
    public string Encoding { get; } = "yuyv";
    public int Step { get; } = FrameFormat.RowBytes;

    public override bool IsValid() => Data.Length == FrameFormat.Bytes;
}

/// <summary>The very frame that the tick of the same time was given.</summary>
internal sealed record FrameEntry(byte[] Data) : ImageEntry(Data);

/// <summary>A frame that a robot sent when asked. It belongs to no one tick.</summary>
internal sealed record SnapshotEntry(byte[] Data) : ImageEntry(Data)
{
    [Description("The time_ms of the tick that saw it. Absent if its rows come from several frames.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? RobotTimeMs { get; init; }
}

/// <summary>ESTMD's response to the frame of the same time.</summary>
internal sealed record MotionEntry(
    [property: Description("The first row of the frame that has a response.")] int Top,
    [property: Description("Rows of 96 little-endian 16-bit responses, from that row to the last that has one.")]
    byte[] Data) : LogEntry
{
    private const int RowBytes = FrameFormat.Width * sizeof(ushort);

    public static MotionEntry Of(Robot robot)
    {
        byte[] rows = new byte[FrameFormat.Height * RowBytes];
        for (int pixel = 0; pixel < rows.Length / sizeof(ushort); pixel++)
        {
            int response = robot.MotionResponseAt(pixel % FrameFormat.Width, pixel / FrameFormat.Width);
            BitConverter.TryWriteBytes(rows.AsSpan(pixel * sizeof(ushort)), ushort.CreateSaturating(response));
        }

        int first = rows.AsSpan().IndexOfAnyExcept((byte)0), last = rows.AsSpan().LastIndexOfAnyExcept((byte)0);
        if (first < 0) return new MotionEntry(0, []);
        return new MotionEntry(
            first / RowBytes, rows[(first / RowBytes * RowBytes)..((last / RowBytes + 1) * RowBytes)]);
    }

    public override bool IsValid() =>
        Top >= 0 && Data.Length % RowBytes == 0 && Data.Length / RowBytes <= FrameFormat.Height - Top;
}
