using System.CommandLine;

namespace BioTrack.Cli.Commands.Firmware;

/// <summary>The commands that bring up and check the firmware.</summary>
internal static class FirmwareGroup
{
    public static Command[] Commands() =>
    [
        VirtualRobotCommand.Create(),
        FlashCommand.Create(),
        VersionsCommand.Create(),
        DoctorCommand.Create(),
        BudgetCommand.Create(),
        SelfTestCommand.Create(),
    ];
}
