using BioTrack.Core.Common;
using BioTrack.Core.Telemetry;
using nanoFramework.Hardware.Esp32;

namespace BioTrack.Esp32;

/// <summary>Puts the time that each part of a tick takes into the telemetry, in tenths of a millisecond.</summary>
internal sealed class StageTimer(int[] telemetry) : IStageObserver
{
    private int _lapStartUs;

    public void Start() => _lapStartUs = Clock.Microseconds();

    public void Lap(int field) => Note(field, Clock.Microseconds());

    public void Finished(Stage stage) => Note(Field.SeeTime + (int)stage, (int)HighResTimer.GetCurrent());

    private void Note(int field, int nowUs)
    {
        telemetry[field] = Scalar.ToShort((nowUs - _lapStartUs) * 0.01f);
        _lapStartUs = nowUs;
    }
}
