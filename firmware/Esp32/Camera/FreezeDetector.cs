using System;
using BioTrack.Core.Common;

namespace BioTrack.Esp32.Camera;

/// <summary>
/// Finds a sensor that has stopped while its bus works on. It fills the picture with one pattern, or repeats the last.
/// </summary>
internal sealed class FreezeDetector
{
    private const int Samples = 8;

    /// <summary>Puts the samples on a diagonal, so that they fall on the floor as well as on the walls.</summary>
    private const int StrideBytes = FrameFormat.Bytes / Samples + FrameFormat.RowBytes / Samples;

    private readonly long[] _last = new long[Samples];
    private bool _isRepeating;

    /// <param name="isMoving">A quiet sensor may repeat itself on a robot at rest, but not on one that moves.</param>
    public bool IsFrozen(byte[] frame, bool isMoving)
    {
        long[] last = _last;
        bool isSame = true, isUniform = true;
        for (int sample = 0; sample < Samples; sample++)
        {
            long pixels = BitConverter.ToInt64(frame, sample * StrideBytes);
            isSame &= pixels == last[sample];
            last[sample] = pixels;
            isUniform &= pixels == last[0];
        }

        // The verdict outlasts the stop that it causes.
        _isRepeating = isSame && (isMoving || _isRepeating);
        return _isRepeating || isUniform;
    }
}
