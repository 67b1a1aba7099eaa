using System.CommandLine;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Foxglove;

namespace BioTrack.Cli.Commands.Logs;

internal static class LayoutCommand
{
    public static Command Create()
    {
        Option<string> output = CommonOptions.Out("The layout to write, or - for standard output.");
        output.DefaultValueFactory = _ => "biotrack-layout.json";
        Command command = Help.Command(
            "layout", "Write the layout that shows a log as a 3D chase in Foxglove or Lichtblick.", "layout");
        return command.With([output], (parsed, terminal) =>
        {
            string path = parsed.GetRequiredValue(output);
            LogFile.RequireNoLog(path);
            if (path == OutputFile.StandardOutput) terminal.Out.Write(FoxgloveTopics.Layout());
            else OutputFile.WriteText(path, text => text.Write(FoxgloveTopics.Layout()));
            if (!OutputFile.IsDevice(path))
                terminal.Out.WriteLine($"Wrote {path}. Import it from the viewer's layout menu, then open a log.");
        });
    }
}
