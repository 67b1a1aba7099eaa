using System;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Esp32.Camera;

/// <summary>
/// Brings the camera's orientation and exposure lock into line with the settings, a register at a time.
/// </summary>
internal sealed class SensorControls(CameraBus bus)
{
    private const int RotationRegister = 0x2B;

    // New sensors hold exposure and white balance by a register each. On old ones each loop is switched off.
    private const int FreezeExposureRegister = 0x2C, Freezes = 2;
    private const int AutomaticRegister = 0x30, AutomaticOn = 0x80, AutomaticLoops = 3;

    /// <summary>A sensor starts dark and green, and a lock must not hold that.</summary>
    private const int ConvergenceMs = 2000;

    private byte[]? _row;
    private bool _wantsRotation, _wantsLock, _swapsRows, _isRotated, _isLocked, _isNewSensor, _hasConverged;
    private int _resetMs, _lockWrites;

    public void Configure(int[] settings)
    {
        // The camera can only turn its picture by 180°, which is a flip and a mirror at once. Swapping rows is cheap
        // and swapping columns is not, so the mirror is the camera's turn and the rows make up the difference.
        _wantsRotation = settings[Setting.CameraMirror] != 0;
        _swapsRows = settings[Setting.CameraFlip] != settings[Setting.CameraMirror];
        _wantsLock = settings[Setting.LockExposure] != 0;
    }

    /// <summary>Call when the camera has been reset to its defaults.</summary>
    public void Reset(bool isNewSensor, int nowMs)
    {
        _isRotated = _isLocked = _hasConverged = false;
        _isNewSensor = isNewSensor;
        _resetMs = nowMs;
        _lockWrites = 0;
    }

    /// <summary>False if nothing is left to write. After a write the camera must become idle before the next.</summary>
    public bool WriteNext(int nowMs)
    {
        if (_isRotated != _wantsRotation)
        {
            bus.Write(RotationRegister, _wantsRotation ? 1 : 0);
            _isRotated = _wantsRotation;
            return true;
        }

        _hasConverged |= nowMs - _resetMs >= ConvergenceMs;
        if (_lockWrites == 0 && _isLocked == (_wantsLock && _hasConverged)) return false;
        if (_isNewSensor) bus.Write(FreezeExposureRegister + _lockWrites, _isLocked ? 0 : 1);
        else bus.Write(AutomaticRegister, _lockWrites | (_isLocked ? AutomaticOn : 0));
        if (++_lockWrites < (_isNewSensor ? Freezes : AutomaticLoops)) return true;
        _lockWrites = 0;
        _isLocked = !_isLocked;
        return true;
    }

    /// <summary>Does the part of the orientation that the camera cannot.</summary>
    public void Orient(byte[] frame)
    {
        if (!_swapsRows) return;
        const int Row = FrameFormat.RowBytes;
        byte[] row = _row ??= new byte[Row];
        for (int top = 0, bottom = FrameFormat.Bytes - Row; top < bottom; top += Row, bottom -= Row)
        {
            Array.Copy(frame, top, row, 0, Row);
            Array.Copy(frame, bottom, frame, top, Row);
            Array.Copy(row, 0, frame, bottom, Row);
        }
    }
}
