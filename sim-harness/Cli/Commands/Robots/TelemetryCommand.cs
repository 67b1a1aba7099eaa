using System.CommandLine;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Telemetry;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>The layout of a telemetry record, for people and for clients in other languages.</summary>
internal static class TelemetryCommand
{
    public static Command Create()
    {
        Option<bool> json = CommonOptions.Json();
        return Help.Command("telemetry", "List the fields of a telemetry record. Needs no robot.", "telemetry --json")
            .With([json], (parsed, terminal) =>
            {
                Row[] rows = [.. Rows()];
                if (parsed.GetValue(json))
                {
                    terminal.Json(new { Rows = rows });
                    return;
                }

                terminal.Table(
                    ["field", "offset", "type", "divisor", "meaning"],
                    rows.Select(string[] (row) =>
                        [row.Name, $"{row.Offset}", row.Type, $"{row.Divisor}", row.Meaning]));
            });
    }

    private static IEnumerable<Row> Rows()
    {
        for (int field = 0, offset = 0; field < Field.Count; field++)
        {
            FieldInfo info = FieldTable.Describe(field);
            string type = info.Bytes == 1 ? "u8" : $"i{8 * info.Bytes}";
            yield return new Row(info.Name, offset, type, info.Divisor, History.Keeps(field), info.Meaning);
            offset += info.Bytes;
        }
    }

    private sealed record Row(string Name, int Offset, string Type, int Divisor, bool InHistory, string Meaning);
}
