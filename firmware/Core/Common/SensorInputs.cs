namespace BioTrack.Core.Common;

/// <summary>Everything that one tick knows of the world. The caller refills one instance.</summary>
internal sealed class SensorInputs
{
    /// <summary>The robot's clock. It may wrap: only differences count.</summary>
    public int TimeMs;

    /// <summary>The newest picture, valid only when <see cref="HasFrame"/> is set.</summary>
    public byte[] Frame = new byte[FrameFormat.Bytes];

    public bool HasFrame;

    /// <summary>How long before <see cref="TimeMs"/> the picture was taken.</summary>
    public int FrameAgeMs;

    /// <summary>Encoder counts since boot, at <see cref="TimeMs"/>. They may wrap.</summary>
    public int LeftCount, RightCount;

    public int BatteryMillivolts;

    /// <summary>How long the work of the tick before took. 0 where that is not measured.</summary>
    public int LastTickMs;
}
