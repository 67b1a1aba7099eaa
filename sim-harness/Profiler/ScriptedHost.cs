using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.HostLink.Client;
using BioTrack.Profiler.Player;

namespace BioTrack.Profiler;

/// <summary>The host's end of a replayed link. It gathers the packets that arrive with the next tick.</summary>
internal sealed class ScriptedHost
{
    private const int HeartbeatsPerTick = (Robot.TickMs + Session.HeartbeatMs - 1) / Session.HeartbeatMs;
    private const int NoiseBytes = 64, RequestKinds = 5;

    private readonly PacketWriter _writer = new(new StandInChecksum(), Packet.MaxBytes);
    private int _sequence, _requests;

    public ScriptedHost() => Send(PacketKind.Hello);

    public void Arm(bool byHand) => Send(PacketKind.Arm, byHand ? (byte)1 : (byte)0);

    public void Steer(short speedMmps, short turnDegps) =>
        Send(PacketKind.Steer, [.. BitConverter.GetBytes(speedMmps), .. BitConverter.GetBytes(turnDegps)]);

    public void Stop() => Send(PacketKind.Stop);

    /// <summary>Sends the next of the things that a robot must put up with while it chases.</summary>
    public void SendBackgroundTraffic()
    {
        int round = _requests / RequestKinds;
        switch (_requests++ % RequestKinds)
        {
            case 0 when round % FrameFormat.Height == 0:
                Send(PacketKind.Snapshot);
                break;
            case 0:
                Send(PacketKind.ReadPage, Payload.FrameBlock, (byte)(round % FrameFormat.Height));
                break;
            case 1:
                Send(PacketKind.GetSettings, BitConverter.GetBytes((short)(round % Setting.Count)));
                break;
            case 2:
                Send(PacketKind.ReadHistory, BitConverter.GetBytes(round));
                break;
            case 3:
                // Noise on the line, in which a packet seems to start now and then.
                for (int at = 0; at < NoiseBytes; at++) _writer.AddByte(at % 16 == 0 ? Packet.FirstMark : at);
                break;
        }
    }

    /// <summary>What was sent since the last tick, with that time's heartbeats.</summary>
    public byte[] Take()
    {
        for (int beat = 0; beat < HeartbeatsPerTick; beat++) Send(PacketKind.Heartbeat);
        byte[] bytes = _writer.Bytes[.._writer.Queued];
        _writer.Queued = 0;
        return bytes;
    }

    private void Send(PacketKind kind, params byte[] payload)
    {
        _writer.Begin(kind, kind == PacketKind.Heartbeat ? 0 : _sequence++, payload.Length);
        _writer.AddBytes(payload, 0, payload.Length);
        _writer.End();
    }
}
