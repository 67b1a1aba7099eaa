using BioTrack.Core.Common;
using BioTrack.Simulator.World;

namespace BioTrack.VirtualBoard.Parts;

internal enum CameraFault
{
    None,

    /// <summary>Unplugged, with the data line floating low or high.</summary>
    UnpluggedLow,
    UnpluggedHigh,

    // The rest last until the camera is reset.
    NeverDone,
    NeverIdle,

    /// <summary>Each picture is <see cref="CameraModule.Filler"/> over and over.</summary>
    Filled,

    /// <summary>Each picture is the last good one again.</summary>
    Repeating,

    /// <summary>Each picture ends early.</summary>
    Truncated,
}

/// <summary>
/// An Arducam Mega as its SPI bus shows it, byte by byte, with the faults that its users have reported.
/// </summary>
internal sealed class CameraModule(Simulation world)
{
    private const int Control = 0x04, Reset = 0x07, SensorAddress = 0x0A, Format = 0x20, Size = 0x21;
    private const int Rotation = 0x2B, FreezeExposure = 0x2C, FreezeWhiteBalance = 0x2D, Automatic = 0x30;
    private const int Id = 0x40, State = 0x44, Length = 0x45, Burst = 0x3C, WriteFlag = 0x80;
    private const int ResetMs = 40, SensorWriteMs = 15, SettleMs = 300;

    /// <summary>A scenario of 10 frames/s or more gets the usual capture. A slower one's fills its period.</summary>
    private const int UsualCaptureMs = 60, ReadoutMs = 20;

    /// <summary>What the length registers were seen to hold after a set-up that skipped its waits.</summary>
    private const int JunkLength = 8_390_520;

    private readonly byte[] _picture = new byte[FrameFormat.Bytes];
    private readonly Dictionary<int, byte> _sensor = [];
    private readonly HashSet<int> _loopsOff = [];
    private readonly SeededRandom _jitter = new(world.Seed, "capture time");
    private int _busyMs, _unsettledMs, _capturingMs, _exposesAtMs, _length, _readAt, _command, _place;
    private bool _isDone, _isMisconfigured, _owesDummy;

    /// <summary>
    /// 0x81 to 0x84 are the old family and 0x85 to 0x87 the new, which numbers its sizes differently.
    /// </summary>
    public byte SensorId { get; set; } = 0x86;

    /// <summary>From the trigger to the done flag. The picture shows the world at half this time.</summary>
    public int CaptureMs { get; set; } = world.Scenario.Camera.Timing.Fps is < 10 and float fps
        ? (int)(1000 / fps) - ReadoutMs
        : UsualCaptureMs;

    /// <summary>Each capture is longer or shorter by up to this much.</summary>
    public int JitterMs { get; set; } = world.Scenario.Camera.Timing.JitterMs;

    /// <summary>How the camera is mounted.</summary>
    public bool IsUpsideDown { get; set; }

    /// <summary>Whether its lens or its sensor swaps left and right.</summary>
    public bool IsMirrored { get; set; }

    public CameraFault Fault { get; set; }

    /// <summary>What a real one was seen to give when its size was written twice.</summary>
    public byte[] Filler { get; set; } = [0x08, 0x01];

    /// <summary>The world's time at the last exposure.</summary>
    public long ExposedMs { get; private set; }

    /// <summary>Whether exposure, gain and white balance are all held. It does not change the pictures.</summary>
    public bool IsLocked => SensorId < 0x85
        ? _loopsOff.SetEquals([0, 1, 2])
        : _sensor.GetValueOrDefault(FreezeExposure) == 1 && _sensor.GetValueOrDefault(FreezeWhiteBalance) == 1;

    private bool IsUnplugged => Fault is CameraFault.UnpluggedLow or CameraFault.UnpluggedHigh;

    private bool IsSetUp => !_isMisconfigured
        && _sensor.GetValueOrDefault(SensorAddress) == 0x78
        && _sensor.GetValueOrDefault(Format) == 3
        && _sensor.TryGetValue(Size, out byte size) && size == (SensorId < 0x85 ? 0x0A : 0x00);

    public void PowerOff()
    {
        _sensor.Clear();
        _loopsOff.Clear();
        (_isDone, _isMisconfigured, _capturingMs, _length) = (false, false, 0, 0);
    }

    public void EndMillisecond()
    {
        if (IsUnplugged) PowerOff();
        if (_busyMs > 0) _busyMs--;
        if (_unsettledMs > 0) _unsettledMs--;
        if (_capturingMs == 0) return;
        if (--_capturingMs == _exposesAtMs) Expose();
        _isDone = _capturingMs == 0 && Fault != CameraFault.NeverDone;
    }

    /// <summary>Chip select has risen, which ends an exchange.</summary>
    public void Deselect() => _place = 0;

    public byte Exchange(byte sent)
    {
        if (IsUnplugged) return Fault == CameraFault.UnpluggedHigh ? byte.MaxValue : byte.MinValue;
        int place = _place++;
        if (place == 0) _command = sent;
        else if (_command == Burst) return NextOfPicture();
        else if (_command >= WriteFlag && place == 1) Write(_command - WriteFlag, sent);
        else if (_command < WriteFlag && place == 2) return (byte)Read(_command);
        return 0;
    }

    private int Read(int register) => register switch
    {
        Id => SensorId,
        State => (_busyMs > 0 || Fault == CameraFault.NeverIdle ? 1 : 2) | (_isDone ? 4 : 0),
        >= Length and <= Length + 2 => _length >> (8 * (register - Length)),
        _ => 0,
    };

    private void Write(int register, byte value)
    {
        switch (register, value)
        {
            case (Reset, 0x40):
                PowerOff();
                (_busyMs, Fault) = (ResetMs, CameraFault.None);
                break;
            case (Control, 0x01):
                _isDone = false;
                break;
            case (Control, 0x02) when Fault != CameraFault.NeverIdle:
                _isMisconfigured |= _unsettledMs > 0 || _busyMs > 0;
                (_capturingMs, _readAt, _owesDummy) = (NextCaptureMs(), 0, true);
                _exposesAtMs = _capturingMs / 2;
                break;
            case (SensorAddress or Format or Size, _):
                _isMisconfigured |= _busyMs > 0;
                if (register == Size && _sensor.ContainsKey(Size)) Fault = CameraFault.Filled;
                (_sensor[register], _busyMs, _unsettledMs) = (value, SensorWriteMs, SettleMs);
                break;
            case (Rotation or FreezeExposure or FreezeWhiteBalance or Automatic, _):
                _isMisconfigured |= _busyMs > 0;
                (_sensor[register], _busyMs) = (value, SensorWriteMs);
                if (register == Automatic && value < 0x80) _loopsOff.Add(value);
                else if (register == Automatic) _loopsOff.Remove(value - 0x80);
                break;
        }
    }

    private int NextCaptureMs() => Math.Max(1, CaptureMs + (int)(JitterMs * _jitter.Between(-1, 1)));

    private void Expose()
    {
        ExposedMs = world.TimeMs;
        bool taken = Fault == CameraFault.Repeating || TakePicture();
        _length = !IsSetUp ? JunkLength : !taken ? 0 : FrameFormat.Bytes / (Fault == CameraFault.Truncated ? 2 : 1);
        if (Fault != CameraFault.Filled) return;
        for (int at = 0; at < _picture.Length; at++) _picture[at] = Filler[at % Filler.Length];
    }

    private bool TakePicture()
    {
        if (!world.TakeFrame(_picture)) return false;
        bool turned = IsUpsideDown != (_sensor.GetValueOrDefault(Rotation) == 1), mirrored = turned != IsMirrored;
        if (!turned && !mirrored) return true;
        byte[] upright = [.. _picture];
        for (int at = 0; at < _picture.Length; at += 4)
        {
            // Four bytes hold two pixels as Y, U, Y, V.
            (int row, int inRow) = Math.DivRem(at, FrameFormat.RowBytes);
            int from = ((turned ? FrameFormat.Height - 1 - row : row) * FrameFormat.RowBytes)
                + (mirrored ? FrameFormat.RowBytes - 4 - inRow : inRow);
            upright.AsSpan(from, 4).CopyTo(_picture.AsSpan(at));
            if (mirrored) (_picture[at], _picture[at + 2]) = (_picture[at + 2], _picture[at]);
        }

        return true;
    }

    private byte NextOfPicture()
    {
        if (!_owesDummy) return _readAt < _picture.Length ? _picture[_readAt++] : byte.MinValue;
        _owesDummy = false;
        return 0;
    }
}
