using BioTrack.Core.Link.Protocol;
using BioTrack.HostLink.Client;

namespace BioTrack.HostLink.Tests.Link;

public sealed class BaudSwitchTests
{
    private const int Fast = 2_000_000;

    private readonly RobotFixture _fixture = new();

    [Fact]
    public void The_rate_changes_in_lockstep_only_and_not_before_the_reply_has_left()
    {
        Assert.Equal(Status.NotInLockstep, _fixture.Ask(PacketKind.SetBaud, Wire.Int(Fast)));
        _fixture.Ask(PacketKind.BeginLockstep, 0);
        Assert.Equal(Status.Invalid, _fixture.Ask(PacketKind.SetBaud, Wire.Int(0)));
        _fixture.WriteRoom = 5;
        _fixture.Send(Wire.Encode(PacketKind.SetBaud, 99, Wire.Int(Fast)));
        Assert.Equal(Packet.DefaultBaud, _fixture.Baud);
        _fixture.WriteRoom = int.MaxValue;
        _fixture.Serve();
        Assert.Equal(Fast, _fixture.Baud);
    }

    [Theory]
    [InlineData("end")]
    [InlineData("hello")]
    [InlineData("button")]
    [InlineData("silence")]
    public void The_usual_rate_comes_back(string cause)
    {
        _fixture.Ask(PacketKind.BeginLockstep, 0);
        _fixture.Ask(PacketKind.SetBaud, Wire.Int(Fast));
        _fixture.Tick(20);
        _fixture.Serve();
        Assert.Equal(Fast, _fixture.Baud);

        if (cause == "button") _fixture.Link.PressButton();
        else if (cause == "silence") _fixture.Tick(11, heartbeats: false);
        else _fixture.Ask(cause == "end" ? PacketKind.EndLockstep : PacketKind.Hello);
        _fixture.Serve();
        Assert.Equal((Packet.DefaultBaud, cause == "silence"), (_fixture.Baud, _fixture.Link.InLockstep));
    }
}
