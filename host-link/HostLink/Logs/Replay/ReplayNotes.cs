using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Logs.Replay;

/// <summary>Says in words why a replay may differ from its log, or tells less than it seems to.</summary>
internal static class ReplayNotes
{
    private const int MostNamesShown = 4;

    public static IEnumerable<string> Of(ReplayResult result, LogReader log, Replayer replayer)
    {
        if (result.LoggedFirmware != "" && result.LoggedFirmware != result.ReplayedFirmware)
            yield return $"The log is of firmware {result.LoggedFirmware}, and this biotrack runs "
                + $"{result.ReplayedFirmware}. The two may decide differently on the same inputs.";
        if (result.Ticks == 0 && log.Header.Source == "history")
            yield return "A robot's history keeps too few fields to replay. `biotrack record` keeps them all.";
        else if (result.Skipped > 0)
            yield return $"{result.Skipped:N0} ticks were skipped: "
                + "a replay starts where the robot is armed, and again after lost ticks.";
        if (result.Ticks == 0) yield break;

        foreach (string note in OnWhatTheLogLacks(result, log, replayer)) yield return note;
        foreach (string name in result.NeedFrames)
        {
            string why = log.Holds<FrameEntry>() ? "--measurements leaves them out" : "this log has none";
            yield return $"{name} cannot act without frames, and {why}. The replay says nothing about that setting.";
        }

        if (result is { ChangedBySet: 0, NeedFrames: [] })
            yield return "--set changed no tick: the value is the logged one, or this run never depended on it.";
    }

    private static IEnumerable<string> OnWhatTheLogLacks(ReplayResult result, LogReader log, Replayer replayer)
    {
        if (!log.Holds<SettingsEntry>()) yield return "The log holds no settings, so the defaults were used.";
        if (replayer.DefaultedSettings.Count > 0)
            yield return "The log's firmware had no usable value for these settings, so they kept their defaults: "
                + Some(replayer.DefaultedSettings.Select(setting => SettingText.All[setting].Name));
        if (replayer.RefusedAdvisors)
            yield return "This firmware cannot read the log's advisors, and ran without them.";

        FieldInfo[] lacking = [.. TickJson.Fields.Where((_, field) => !log.HasField(field))];
        if (lacking.Length > 0)
            yield return "The log's firmware did not report these fields, so they were not compared: "
                + Some(lacking.Select(field => field.Name));
        if (result.From != "frames" && !log.HasField(Field.SeenBottom))
            yield return "With no frames to measure anew, the target was taken to stand on the floor under a level "
                + "camera, as the log's firmware assumed.";
    }

    private static string Some(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string more = all.Length > MostNamesShown ? $" and {all.Length - MostNamesShown} more" : "";
        return $"{string.Join(", ", all.Take(MostNamesShown))}{more}.";
    }
}
