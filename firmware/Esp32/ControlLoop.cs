using System;
using System.Device.Gpio;
using System.Threading;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Link;
using BioTrack.Core.Link.Services;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32.Camera;
using BioTrack.Esp32.Drive;
using BioTrack.Esp32.Link;
using BioTrack.Esp32.Panel;
using BioTrack.Esp32.Storage;

namespace BioTrack.Esp32;

/// <summary>
/// The robot's one thread. It carries sensor inputs to the core and duties to the motors, and decides nothing.
/// </summary>
internal sealed class ControlLoop
{
    /// <summary>The runtime wakes a sleeper at the next multiple of this.</summary>
    private const int WakeStepMs = 10;

    // The frame comes first, while the heap is still in one piece.
    private readonly SensorInputs _inputs = new();
    private readonly Robot _robot = new(new RobotSettings());
    private readonly Battery _battery = new();
    private readonly FaultLog _faults = new();
    private readonly HeapMonitor _heap = new();
    private readonly MotorGate _gate;
    private readonly Drivetrain _drivetrain;
    private readonly ArducamMega _camera;
    private readonly Button _button;
    private readonly StatusLed _led;
    private readonly StageTimer _timer;
    private readonly Store _store;
    private readonly LinkedRobot _link;
    private int _dueMs;

    public ControlLoop(GpioController gpio, MotorGate gate)
    {
        var checksum = new RomChecksum();
        _gate = gate;
        _drivetrain = new Drivetrain(gpio, gate);
        _camera = new ArducamMega(new CameraBus(gpio));
        _button = new Button(gpio);
        _led = new StatusLed(gpio);
        _robot.Observer = _timer = new StageTimer(_robot.Telemetry.Values);
        _store = new Store(checksum);
        _store.Load(_robot);
        _camera.Controls.Configure(_robot.Settings.Values);
        var history = new History(History.FewestTicks);
        _link = new LinkedRobot(_robot, _inputs.Frame, new SerialLine(), checksum, history) { Store = _store };
        _heap.Fit(history);
        _dueMs = Clock.Milliseconds();
    }

    public void Run()
    {
        while (true)
        {
            try
            {
                Pass(Clock.Milliseconds());
            }
            catch (Exception fault)
            {
                // The loop goes on, disarmed, so that the host and the LED can say what happened.
                _gate.Close();
                _robot.Stop(StopReason.Fault);
                _faults.Record(fault, Clock.Milliseconds());
                Thread.Sleep(1);
            }
        }
    }

    private void Pass(int nowMs)
    {
        if (_button.WasPressed(nowMs)) _link.PressButton();
        bool busy = _link.Serve(nowMs);
        _drivetrain.Apply(_link);
        _store.SaveAdvisorsAfterRun(_link);
        _led.Show(_robot.Supervisor, _camera.IsWorking, nowMs);
        _camera.Poll(nowMs);

        // In lockstep it stays awake: a sleep would hold the line to one receive ring in each wake step.
        if (_link.InLockstep ? _link.StepWaiting : IsDue(nowMs)) Tick(Clock.Milliseconds());
        else if (!busy && !_link.InLockstep) Thread.Sleep(1);
    }

    /// <summary>A slow camera sets the pace, but not for a person who steers, nor once its picture is late.</summary>
    private bool IsDue(int nowMs) =>
        nowMs - _dueMs >= 0 && (_robot.Mode == Mode.Manual || !_camera.ExpectsPicture(nowMs));

    private void Tick(int nowMs)
    {
        // Ticks that were missed are not made up for.
        int lateMs = nowMs - _dueMs;
        _dueMs = (lateMs is >= 0 and < WakeStepMs ? _dueMs : nowMs) + Robot.TickMs;

        _timer.Start();
        _inputs.TimeMs = nowMs;
        if (!_link.InLockstep) Sense(nowMs);
        _timer.Lap(Field.CameraTime);
        _link.Tick(_inputs);
        _drivetrain.Apply(_link);
        _timer.Lap(Field.LinkTime);
        _inputs.LastTickMs = Clock.Milliseconds() - nowMs;
        if (_robot.Mode == Mode.Idle && !_link.InLockstep) _heap.Update(nowMs);
    }

    private void Sense(int nowMs)
    {
        int[] settings = _robot.Settings.Values;
        _drivetrain.Sense(_inputs, settings);
        _inputs.BatteryMillivolts = _battery.ReadMillivolts(settings[Setting.BatteryTrimPermille]);
        _camera.Controls.Configure(settings);
        _inputs.HasFrame = _link.TakesFrames && _camera.TryRead(_inputs.Frame, nowMs, _drivetrain.HasMoved);
        _inputs.FrameAgeMs = _inputs.HasFrame ? nowMs - _camera.TakenMs : Robot.TickMs;

        int[] telemetry = _robot.Telemetry.Values;
        telemetry[Field.FreeHeapBytes] = _heap.FreeBytes;
        telemetry[Field.Fault] = (int)_faults.Last;

        // The transmit FIFO has emptied meanwhile. Without this, a board with no time between ticks would drop records.
        _link.Serve(nowMs);
    }
}
