using BioTrack.Core.Common;

namespace BioTrack.Esp32.Camera;

/// <summary>
/// Keeps an Arducam Mega taking pictures. No call waits: <see cref="Poll"/> takes one step when the camera is ready
/// for it, and any step that takes too long starts again from a reset. That also finds a camera plugged in late.
/// </summary>
internal sealed class ArducamMega(CameraBus bus)
{
    private const int ControlRegister = 0x04, ClearDone = 0x01, StartCapture = 0x02;
    private const int ResetRegister = 0x07, ResetAll = 0x40;
    private const int SensorAddressRegister = 0x0A, SensorAddress = 0x78;
    private const int FormatRegister = 0x20, Yuv = 3;
    private const int SizeRegister = 0x21, Size96OnOld = 0x0A, Size96OnNew = 0x00;
    private const int IdRegister = 0x40, FirstId = 0x81, FirstNewId = 0x85, LastId = 0x87;
    private const int StateRegister = 0x44, StateMask = 0x03, Idle = 0x02, DoneFlag = 0x04;
    private const int LengthRegister = 0x45;

    // The idle flag may be stale just after a reset, and some sensors need a pause before their first capture.
    private const int ResetPauseMs = 100, SettleMs = 300;
    private const int SetUpTimeoutMs = 1500, CaptureTimeoutMs = 500;
    private const int MostBadFramesInARow = 4;

    /// <summary>A picture that has waited longer, as during a snapshot, no longer shows where things are.</summary>
    private const int OldestMs = 500;

    private readonly CaptureTimer _timer = new();
    private readonly FreezeDetector _freeze = new();
    private Step _step;
    private int _stepMs, _badFrames, _id;

    private enum Step { Off, Resetting, Addressing, Formatting, Sizing, Settling, Adjusting, Capturing, Holding }

    public SensorControls Controls { get; } = new(bus);

    /// <summary>Whether it has given a whole picture since it was last reset.</summary>
    public bool IsWorking { get; private set; }

    /// <summary>When the last finished picture was taken.</summary>
    public int TakenMs => _timer.TakenMs;

    /// <summary>Whether a picture is on its way and not yet late, and so worth waiting for.</summary>
    public bool ExpectsPicture(int nowMs) => _step is Step.Adjusting or Step.Capturing && !_timer.IsLate(nowMs);

    public void Poll(int nowMs)
    {
        int waitedMs = nowMs - _stepMs;
        switch (_step)
        {
            case Step.Off:
                bus.Write(ResetRegister, ResetAll);
                Enter(Step.Resetting, nowMs);
                _badFrames = 0;
                IsWorking = false;
                break;
            case Step.Resetting when waitedMs < ResetPauseMs:
            case Step.Holding:
                break;
            case Step.Settling:
                if (waitedMs >= SettleMs) AdjustOrTrigger(nowMs);
                break;
            case Step.Capturing when (bus.Read(StateRegister) & DoneFlag) != 0:
                _timer.Finish(nowMs);
                _step = Step.Holding;
                break;
            case Step.Capturing:
                _timer.Continue(nowMs);
                if (waitedMs > CaptureTimeoutMs) _step = Step.Off;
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
    /// <param name="isMoving">Whether the picture must differ from the last.</param>
    public bool TryRead(byte[] frame, int nowMs, bool isMoving)
    {
        if (_step != Step.Holding) return false;
        bool whole = nowMs - TakenMs <= OldestMs && ReadLength() == FrameFormat.Bytes;
        if (whole)
        {
            bus.ReadPicture(frame);

            // The bus has no checksum, but a cable that came off in mid-picture no longer gives the id.
            whole = bus.Read(IdRegister) == _id && !_freeze.IsFrozen(frame, isMoving);
        }

        IsWorking |= whole;
        _badFrames = whole ? 0 : _badFrames + 1;
        if (_badFrames > MostBadFramesInARow) _step = Step.Off;
        else AdjustOrTrigger(Clock.Milliseconds());
        if (whole) Controls.Orient(frame);
        return whole;
    }

    /// <summary>Format and size are written once after each reset: a second write freezes the picture.</summary>
    private void ContinueSetUp(int nowMs)
    {
        switch (_step)
        {
            case Step.Resetting:
                _id = bus.Read(IdRegister);
                Controls.Reset(_id >= FirstNewId, nowMs);
                bool isKnown = _id is >= FirstId and <= LastId;
                if (isKnown) bus.Write(SensorAddressRegister, SensorAddress);
                Enter(isKnown ? Step.Addressing : Step.Off, nowMs);
                break;
            case Step.Addressing:
                bus.Write(FormatRegister, Yuv);
                Enter(Step.Formatting, nowMs);
                break;
            case Step.Formatting:
                bus.Write(SizeRegister, _id < FirstNewId ? Size96OnOld : Size96OnNew);
                Enter(Step.Sizing, nowMs);
                break;
            case Step.Sizing:
                Enter(Step.Settling, nowMs);
                break;
            default:
                AdjustOrTrigger(nowMs);
                break;
        }
    }

    private void AdjustOrTrigger(int nowMs)
    {
        bool adjusts = Controls.WriteNext(nowMs);
        if (!adjusts)
        {
            bus.Write(ControlRegister, ClearDone);
            bus.Write(ControlRegister, StartCapture);
        }

        _timer.Start(nowMs);
        Enter(adjusts ? Step.Adjusting : Step.Capturing, nowMs);
    }

    private void Enter(Step step, int nowMs)
    {
        _step = step;
        _stepMs = nowMs;
    }

    private int ReadLength() =>
        bus.Read(LengthRegister) | bus.Read(LengthRegister + 1) << 8 | bus.Read(LengthRegister + 2) << 16;
}
