using BioTrack.Core.Common;

namespace BioTrack.Esp32.Camera;

/// <summary>
/// Keeps an Arducam Mega taking pictures. No call waits: <see cref="Poll"/> takes one step when the camera is ready
/// for it, and any step that takes too long starts again from a reset. That also finds a camera plugged in late.
/// </summary>
internal sealed class ArducamMega(CameraBus bus)
{
    private const byte ControlRegister = 0x04, ClearDone = 0x01, StartCapture = 0x02;
    private const byte ResetRegister = 0x07, ResetAll = 0x40;
    private const byte SensorAddressRegister = 0x0A, SensorAddress = 0x78;
    private const byte FormatRegister = 0x20, Yuv = 3;
    private const byte SizeRegister = 0x21, Size96OnOld = 0x0A, Size96OnNew = 0x00;
    private const byte IdRegister = 0x40, FirstId = 0x81, FirstNewId = 0x85, LastId = 0x87;
    private const byte StateRegister = 0x44, StateMask = 0x03, Idle = 0x02, DoneFlag = 0x04;
    private const byte LengthRegister = 0x45;

    // The idle flag may be stale just after a reset, and some sensors need a pause before their first capture.
    private const int ResetPauseMs = 100, SettleMs = 300;
    private const int SetUpTimeoutMs = 1500, CaptureTimeoutMs = 400;
    private const int MostBadFramesInARow = 4;

    /// <summary>A picture that has waited longer, as during a snapshot, no longer shows where things are.</summary>
    private const int OldestMs = 500;

    private Step _step;
    private int _stepMs, _badFrames, _id;

    private enum Step { Off, Resetting, Addressing, Formatting, Sizing, Settling, Capturing, Holding }

    /// <summary>Whether a picture is on its way, and so worth a short wait.</summary>
    public bool IsCapturing => _step == Step.Capturing;

    /// <summary>Whether it has given a whole picture since it was last reset.</summary>
    public bool IsWorking { get; private set; }

    /// <summary>
    /// When the last finished picture was taken. The camera does not say, so it is the capture's middle.
    /// </summary>
    public int TakenMs { get; private set; }

    public void Poll(int nowMs)
    {
        int waitedMs = nowMs - _stepMs;
        switch (_step)
        {
            case Step.Off:
                Send(ResetRegister, ResetAll, Step.Resetting, nowMs);
                _badFrames = 0;
                IsWorking = false;
                break;
            case Step.Resetting when waitedMs < ResetPauseMs:
            case Step.Holding:
                break;
            case Step.Settling:
                if (waitedMs >= SettleMs) Trigger(nowMs);
                break;
            case Step.Capturing:
                TakenMs = _stepMs + waitedMs / 2;
                if ((bus.Read(StateRegister) & DoneFlag) != 0) _step = Step.Holding;
                else if (waitedMs > CaptureTimeoutMs) _step = Step.Off;
                break;
            default:
                if ((bus.Read(StateRegister) & StateMask) == Idle) ContinueSetUp(nowMs);
                else if (waitedMs > SetUpTimeoutMs) _step = Step.Off;
                break;
        }
    }

    /// <summary>
    /// Reads out a finished picture and starts the next, which the camera takes while this one is used.
    /// </summary>
    public bool TryRead(byte[] frame, int nowMs)
    {
        if (_step != Step.Holding) return false;
        bool whole = nowMs - TakenMs <= OldestMs && ReadLength() == FrameFormat.Bytes;
        if (whole)
        {
            bus.ReadPicture(frame);

            // The bus has no checksum, but a cable that came off in mid-picture no longer gives the id.
            whole = bus.Read(IdRegister) == _id && !IsFiller(frame);
        }

        IsWorking |= whole;
        _badFrames = whole ? 0 : _badFrames + 1;
        if (_badFrames > MostBadFramesInARow) _step = Step.Off;
        else Trigger(Clock.Milliseconds());
        return whole;
    }

    /// <summary>A stuck sensor fills the picture with the bytes 08 01, a green too deep for any scene.</summary>
    private static bool IsFiller(byte[] frame)
    {
        for (int at = 0; at < FrameFormat.Bytes; at += FrameFormat.Bytes / 4)
        {
            if (frame[at] != 0x08 || frame[at + 1] != 0x01) return false;
        }

        return true;
    }

    /// <summary>Format and size are written once after each reset: a second write freezes the picture.</summary>
    private void ContinueSetUp(int nowMs)
    {
        switch (_step)
        {
            case Step.Resetting:
                _id = bus.Read(IdRegister);
                if (_id < FirstId || _id > LastId) _step = Step.Off;
                else Send(SensorAddressRegister, SensorAddress, Step.Addressing, nowMs);
                break;
            case Step.Addressing:
                Send(FormatRegister, Yuv, Step.Formatting, nowMs);
                break;
            case Step.Formatting:
                Send(SizeRegister, _id < FirstNewId ? Size96OnOld : Size96OnNew, Step.Sizing, nowMs);
                break;
            default:
                _step = Step.Settling;
                _stepMs = nowMs;
                break;
        }
    }

    private void Trigger(int nowMs)
    {
        bus.Write(ControlRegister, ClearDone);
        Send(ControlRegister, StartCapture, Step.Capturing, nowMs);
    }

    private void Send(byte register, byte value, Step next, int nowMs)
    {
        bus.Write(register, value);
        _step = next;
        _stepMs = nowMs;
    }

    private int ReadLength() =>
        bus.Read(LengthRegister) | bus.Read(LengthRegister + 1) << 8 | bus.Read(LengthRegister + 2) << 16;
}
