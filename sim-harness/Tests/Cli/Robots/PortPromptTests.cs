using BioTrack.Cli.Commands.Robots;
using BioTrack.Files;
using BioTrack.HostLink.Transports;

namespace BioTrack.Sim.Tests.Cli.Robots;

public sealed class PortPromptTests
{
    private static readonly SerialPortInfo[] Ports = [new("COM3", "CP2102"), new("COM4")];

    [Fact]
    public void It_asks_until_the_answer_is_the_number_of_a_port()
    {
        using var questions = new StringWriter();
        Assert.Equal("COM4", PortPrompt.Choose(Ports, "the link", new StringReader("yes\n0\n3\n 2\n"), questions));
        Assert.Contains("1  COM3 (CP2102)", questions.ToString());
    }

    [Theory]
    [InlineData(1, "\n", "No port was chosen")]
    [InlineData(1, "", "No port was chosen")]
    [InlineData(2, null, "This computer has COM3 (CP2102), COM4")]
    [InlineData(0, "1\n", "no serial ports")]
    public void It_picks_none_by_itself(int ports, string? typed, string message) => Assert.Contains(
        message,
        Assert.ThrowsAny<InputException>(() => PortPrompt.Choose(
            Ports[..ports], "the link", typed is null ? null : new StringReader(typed), TextWriter.Null)).Message);

    [Fact]
    public void With_no_terminal_a_command_needs_the_option_unless_it_works_offline()
    {
        CommandRun run = CommandRun.Of("stop");
        run.AssertRefused("'--port' is required");
        Assert.Equal(2, run.ExitCode);
        Assert.Equal(0, CommandRun.Of("settings", "list").ExitCode);
    }
}
