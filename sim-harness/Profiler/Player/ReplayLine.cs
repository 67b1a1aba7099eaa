using System;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.Profiler.Player;

/// <summary>A serial port that receives what an input holds, and keeps what one tick sends.</summary>
internal sealed class ReplayLine : ILine
{
    private const int RingBytes = 256, MostSentBytes = 512;

    private readonly byte[] _ring = new byte[RingBytes], _sent = new byte[MostSentBytes];
    private int _readAt, _received, _sentBytes;

    public int ReceiveRingBytes => RingBytes;

    /// <summary>Starts a tick. Whatever the last one left unread is lost, as in a ring that overflows.</summary>
    public void Receive(byte[] bytes, int offset, int count)
    {
        Array.Copy(bytes, offset, _ring, 0, count);
        _received = count;
        _readAt = _sentBytes = 0;
    }

    public string Sent() => Convert.ToBase64String(_sent, 0, _sentBytes);

    public int Read(byte[] buffer, int offset, int most)
    {
        int count = _received - _readAt < most ? _received - _readAt : most;
        Array.Copy(_ring, _readAt, buffer, offset, count);
        _readAt += count;
        return count;
    }

    public int Write(byte[] bytes, int count)
    {
        if (count > MostSentBytes - _sentBytes) count = MostSentBytes - _sentBytes;
        Array.Copy(bytes, 0, _sent, _sentBytes, count);
        _sentBytes += count;
        return count;
    }
}
