using System;
using BioTrack.Core.Common;
using BioTrack.Core.Link.Protocol;

namespace BioTrack.Core.Link.Services;

/// <summary>
/// Keeps a frame still while the host reads it, which takes seconds. With no spare buffer it borrows the camera's,
/// unless the robot is chasing: the rows then come from one frame after another, and each says from which.
/// </summary>
internal sealed class Snapshots(byte[] frame)
{
    /// <summary>The camera gets its buffer back when the host has asked for no row for this long.</summary>
    private const int HoldMs = 1000;

    public byte[]? Spare;

    /// <summary>Whether the camera must leave its buffer alone.</summary>
    public bool Holding;

    private bool _wanted, _taken;
    private int _frameTimeMs, _askedMs;

    public void Request()
    {
        _wanted = true;
        Holding = _taken = false;
    }

    /// <summary>Call after each tick of the robot's own.</summary>
    public void Observe(SensorInputs inputs, Mode mode)
    {
        bool mayHold = mode is Mode.Idle or Mode.Manual;
        if (Holding && (!mayHold || inputs.TimeMs - _askedMs > HoldMs)) Holding = false;
        if (!inputs.HasFrame || (Spare != null && !_wanted)) return;
        _frameTimeMs = inputs.TimeMs;
        if (!_wanted) return;
        if (Spare != null) Array.Copy(frame, 0, Spare, 0, FrameFormat.Bytes);
        Holding = Spare == null && mayHold;
        _askedMs = inputs.TimeMs;
        _wanted = false;
        _taken = true;
    }

    public void Reply(int row, int nowMs, Outbox outbox)
    {
        _askedMs = nowMs;
        if (row >= FrameFormat.Height)
        {
            outbox.Reply(Status.Invalid);
        }
        else if (!_taken)
        {
            outbox.Reply(Status.NoFrameYet);
        }
        else if (outbox.BeginReply(Status.Ok, 4 + FrameFormat.RowBytes))
        {
            outbox.Writer.AddInt(_frameTimeMs);
            outbox.Writer.AddBytes(Spare ?? frame, row * FrameFormat.RowBytes, FrameFormat.RowBytes);
            outbox.Writer.End();
        }
    }
}
