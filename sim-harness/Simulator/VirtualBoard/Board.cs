using System.Runtime.CompilerServices;
using BioTrack.Core;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Esp32;
using BioTrack.Esp32.Link;
using BioTrack.Esp32.Storage;
using BioTrack.Simulator.World;
using BioTrack.VirtualBoard.Parts;

namespace BioTrack.VirtualBoard;

/// <summary>Thrown through the firmware by every library call once the board is off.</summary>
internal sealed class PowerCutException : Exception;

/// <summary>Thrown through the firmware when it resets the chip.</summary>
internal sealed class ChipResetException : Exception;

/// <summary>
/// The robot's electronics in a simulated world, with firmware/Esp32 running on them. Time passes only inside library
/// calls, so a run is the same on any computer.
/// </summary>
internal sealed class Board(Simulation world)
{
    /// <summary>What a call into a device library is assumed to take.</summary>
    private const int CallUs = 60;

    /// <summary>What each <see cref="Stage"/> is assumed to take: about its median cost in a pursuit.</summary>
    private static readonly int[] StageUs = [18_000, 3_000, 2_000, 2_000];

    [ThreadStatic]
    private static Board? _current;

    private Func<bool> _eachMs = () => true;
    private (int Left, int Right) _driven;
    private bool _isOn;
    private int _stage;

    /// <summary>The board whose firmware this thread runs. The libraries have no other way to it.</summary>
    public static Board Current => _current ?? throw new InvalidOperationException("This thread runs no firmware.");

    public Simulation World { get; } = world;
    public Chip Chip { get; private set; } = new();
    public OneShot OneShot { get; } = new();
    public CameraModule Camera { get; } = new(world);
    public Uart Uart { get; } = new();
    public Flash Flash { get; } = new();
    public Wiring Wiring { get; set; } = new();

    public long NowUs { get; set; }

    /// <summary>When the chip was last reset, which is where its timer counts from.</summary>
    public long ResetUs { get; private set; }

    public long NowMs => NowUs / 1000;
    public int BatteryMillivolts { get; set; } = world.Scenario.Robot.BatteryMv;
    public bool ButtonIsDown { get; set; }

    /// <summary>What a collection reports. A desktop cannot measure it, so it is that of a roomy board.</summary>
    public int FreeHeapBytes { get; set; } = 30_000;

    /// <summary>What the device libraries would have allocated, call by call as on the 32-bit interpreter.</summary>
    public long GarbageBytes { get; set; }

    /// <summary>The world stands still while the board's time passes.</summary>
    public bool WorldWaits { get; set; }

    /// <summary>Of the processor, where 1 is the board that we assume.</summary>
    public double Speed { get; set; } = 1;

    /// <summary>Told the name of each library call, and of each stage as it ends. It may throw, or hang.</summary>
    public Action<string>? Calling { get; set; }

    /// <summary>What the board runs when it is switched on.</summary>
    public Action Firmware { get; init; } = Program.Main;

    /// <summary>The lines that the firmware has printed on the board's own USB socket.</summary>
    public List<string> DebugOutput { get; } = [];

    /// <summary>What ended Main, if anything has.</summary>
    public Exception? Crash { get; private set; }

    /// <summary>
    /// What reaches the motors, in thousandths of the battery's voltage. Positive turns a wheel forwards.
    /// </summary>
    public (int Left, int Right) Duties => (
        MotorDriver.Output(Chip, Standby, Pins.LeftIn1, Pins.LeftIn2, Pins.LeftPwm) * Wiring.LeftMotor,
        MotorDriver.Output(Chip, Standby, Pins.RightIn1, Pins.RightIn2, Pins.RightPwm) * Wiring.RightMotor);

    /// <summary>The level of the motor driver's STBY pin. Low turns the motors off.</summary>
    public bool Standby => OneShot.IsHigh(NowUs);

    /// <summary>
    /// Runs the firmware from Main until <paramref name="eachMs"/>, called every millisecond, says false.
    /// </summary>
    public void Run(Func<bool> eachMs)
    {
        (_eachMs, Crash, _stage) = (eachMs, null, 0);
        try
        {
            Execute(() =>
            {
                while (RunUntilReset())
                {
                    Chip.Reset();
                    ResetUs = NowUs;
                }

                // With no thread left, the runtime waits for a debugger and leaves the pins as they are.
                Hang();
            });
        }
        catch (PowerCutException)
        {
            Chip.RestartRuntime();
        }
    }

    /// <summary>Runs some of the firmware's code on this board.</summary>
    public void Execute(Action code)
    {
        (_current, _isOn) = (this, true);
        try
        {
            code();
        }
        finally
        {
            (_current, _isOn) = (null, false);
        }
    }

    /// <summary>Stores settings in the flash, as `settings save` would have before the world began.</summary>
    public void Provision(RobotSettings settings)
    {
        WorldWaits = true;
        Execute(() => new Store(new RomChecksum()).Save(new Robot(settings)));
        WorldWaits = false;
    }

    /// <summary>What a loss of power does, and a restart of the runtime alone does not.</summary>
    public void PowerOff()
    {
        (Chip, ResetUs) = (new Chip(), NowUs);
        OneShot.Sense(Chip, NowUs);
        Camera.PowerOff();
        Uart.Open(0, 0);
    }

    public void CutPower() => _isOn = false;

    public void Hang()
    {
        while (true) Spend(1000);
    }

    /// <summary>Begins a library call on the board that this thread runs.</summary>
    public static Board Call([CallerMemberName] string name = "")
    {
        Board board = Current;
        board.Spend((long)(CallUs / board.Speed));
        board.Calling?.Invoke(name);
        return board;
    }

    /// <summary>The same, for a call that allocates.</summary>
    public static Board Call(Garbage garbage, [CallerMemberName] string name = "")
    {
        Current.GarbageBytes += (int)garbage;
        return Call(name);
    }

    /// <summary>The core takes no time on a desktop, so each stage is charged as it ends.</summary>
    public void FinishStage()
    {
        // An exception ends the tick, and the next starts at the first stage.
        (int stage, _stage) = (_stage, 0);
        Spend((long)(StageUs[stage] / Speed));
        Calling?.Invoke($"{(Stage)stage}");
        _stage = (stage + 1) % StageUs.Length;
    }

    public void Spend(long microseconds)
    {
        for (long endUs = NowUs + microseconds; _isOn && NowUs < endUs;)
        {
            NowUs = Math.Min(endUs, (NowMs + 1) * 1000);
            if (NowUs % 1000 == 0) EndMillisecond();
        }

        if (!_isOn) throw new PowerCutException();
    }

    /// <summary>False if Main ended in any other way.</summary>
    private bool RunUntilReset()
    {
        try
        {
            Firmware();
        }
        catch (ChipResetException)
        {
            return true;
        }
        catch (Exception e) when (_isOn)
        {
            Crash = e;
        }

        return false;
    }

    private void EndMillisecond()
    {
        if (!WorldWaits)
        {
            if (_driven != Duties) World.Drive((_driven = Duties).Left, _driven.Right);
            World.Advance(1);
        }

        Camera.EndMillisecond();
        if (!_eachMs()) CutPower();
    }
}
