using System.Drawing;
using System.Numerics;
using BioTrack.Core;
using BioTrack.Core.Common;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Firmware.Tests.Scenes;

namespace BioTrack.Firmware.Tests.WholeRobot;

[Flags]
public enum Faults
{
    None = 0,
    Frames = 1,
    Settings = 2,
    Inputs = 4,
    Records = 8,
    Orders = 16,
    All = 31,
}

/// <summary>
/// A seeded chase with trouble mixed in. Noise alone would never get the robot beyond its search, so the trouble comes
/// in spells, between which it sees a sensible world.
/// </summary>
internal sealed class FuzzRun
{
    private static readonly FieldInfo[] Fields = [.. Enumerable.Range(0, Field.Count).Select(FieldTable.Describe)];

    private readonly Random _random;
    private readonly Faults _faults;
    private readonly TestSetup _setup = new();
    private readonly TestArena _arena;
    private readonly int[] _record = new int[Field.Count];
    private Faults _active;
    private int _frameKind;

    public FuzzRun(int seed, Faults faults)
    {
        (_random, _faults) = (new Random(seed), faults);
        _arena = new TestArena(_setup);
        for (int box = _random.Next(4); box > 0; box--)
            _arena.Boxes.Add(new RectangleF(Between(0.4f, 1.5f), Between(-1, 1), 0.25f, 0.4f));
        _setup.Settings.TrySet(Setting.TargetColours, _random.Next(3));
        _setup.Settings.TrySet(Setting.IgnoreStill, _random.Next(2));
        if (faults.HasFlag(Faults.Settings)) ChangeSettings(_random.GetItems([3, 15, 150], 1)[0]);
        PlaceTarget();
    }

    public Robot Robot => _arena.Robot;

    public static (int Least, int Most) RangeOf(int field) => Fields[field].Bytes switch
    {
        1 => (byte.MinValue, byte.MaxValue),
        2 => (short.MinValue, short.MaxValue),
        _ => (int.MinValue, int.MaxValue),
    };

    /// <param name="twins">Robots that share the settings, and get the same orders and senses.</param>
    public void Tick(params Robot[] twins)
    {
        Robot[] robots = [Robot, .. twins];
        if (OneIn(8))
            (_active, _frameKind) = (OneIn(2) ? Faults.None : (Faults)_random.Next() & _faults, _random.Next(6));
        if (OneIn(40)) PlaceTarget();
        if (OneIn(15)) _arena.Blocks = OneIn(6) ? _ => true : _ => false;
        if (_active.HasFlag(Faults.Settings) && OneIn(4)) ChangeSettings(3);
        if (Robot.Supervisor.ArmedBy == ArmedBy.Nobody && OneIn(2))
            Array.ForEach(robots, robot => robot.Arm(ArmedBy.Button));
        if (_active.HasFlag(Faults.Orders) && OneIn(4)) Array.ForEach(robots, Order());

        _arena.Sense();
        if (_active.HasFlag(Faults.Frames)) Corrupt(_arena.Inputs.Frame);
        SensorInputs inputs = _active.HasFlag(Faults.Inputs) ? Corrupt(_arena.Inputs) : _arena.Inputs;
        Measurements? measured = _active.HasFlag(Faults.Records) ? MeasurementFields.Read(Record()) : null;
        foreach (Robot robot in robots) robot.Tick(inputs, measured);
        _arena.Act();
    }

    private bool OneIn(int odds) => _random.Next(odds) == 0;

    private float Between(float least, float most) => float.Lerp(least, most, _random.NextSingle());

    /// <summary>Favours the ends of the range and what is near zero.</summary>
    private int Any(int least, int most) => _random.Next(5) switch
    {
        0 => least,
        1 => most,
        2 => Math.Clamp(_random.Next(-2, 3), least, most),
        3 => Math.Clamp(_random.Next() >> _random.Next(31), least, most),
        _ => (int)_random.NextInt64(least, most + 1L),
    };

    private int AnyInt() => Any(int.MinValue, int.MaxValue);

    private void PlaceTarget()
    {
        float direction = _arena.Heading + Between(-0.6f, 0.6f);
        _arena.Target = _arena.Position + (Between(0.15f, 2) * new Vector2(MathF.Cos(direction), MathF.Sin(direction)));
        _arena.TargetVelocity = OneIn(4) ? Vector2.Zero : new Vector2(Between(-0.3f, 0.3f), Between(-0.3f, 0.3f));
    }

    private void ChangeSettings(int count)
    {
        for (; count > 0; count--)
        {
            int setting = _random.Next(Setting.Count);
            SettingInfo info = SettingTable.Describe(setting);
            Assert.True(_setup.Settings.TrySet(setting, Any(info.Min, info.Max)));
        }
    }

    private Action<Robot> Order()
    {
        int speedMmps = AnyInt(), turnDegps = AnyInt();
        return _random.Next(3) switch
        {
            0 => robot => robot.Arm(ArmedBy.Host),
            1 => robot => robot.Stop(StopReason.Asked),
            _ => robot => robot.Steer(speedMmps, turnDegps),
        };
    }

    private void Corrupt(byte[] frame)
    {
        if (_frameKind <= 1) _random.NextBytes(frame);
        if (_frameKind == 1)
        {
            for (int at = 0; at < frame.Length; at++) frame[at] = frame[at] < 128 ? byte.MinValue : byte.MaxValue;
        }

        if (_frameKind == 2) Array.Fill(frame, (byte)Any(0, 255));
        if (_frameKind >= 3) Patchwork().Frame(OneIn(4) ? _random : null).CopyTo(frame, 0);
    }

    /// <summary>Slivers and sheets of the colours that the robot looks for, and targets of any size anywhere.</summary>
    private Picture Patchwork()
    {
        Yuv[] colours =
            [_setup.Upper, _setup.Lower, _setup.BoxColour, new(0), new(Any(0, 255), Any(0, 255), Any(0, 255))];
        var picture = new Picture(Any(0, 255));
        for (int patch = _random.Next(1, 12); patch > 0; patch--)
        {
            int left = Any(0, FrameFormat.Width - 1);
            int top = OneIn(2) ? (int)_setup.HorizonRow + _random.Next(-4, 2) : Any(0, FrameFormat.Height);
            if (OneIn(4)) _setup.Target(left, 7f / Any(1, 200), picture);
            else picture.Paint(left, left + Any(1, 96), top, top + Any(1, 96), colours[_random.Next(colours.Length)]);
        }

        return picture;
    }

    private SensorInputs Corrupt(SensorInputs inputs)
    {
        if (OneIn(2)) inputs.TimeMs += OneIn(3) ? AnyInt() : Any(1, 1001) - Robot.TickMs;
        if (OneIn(4)) inputs.LeftCount += AnyInt();
        if (OneIn(4)) inputs.RightCount += AnyInt();
        return new SensorInputs
        {
            TimeMs = inputs.TimeMs,
            LeftCount = inputs.LeftCount,
            RightCount = inputs.RightCount,
            Frame = inputs.Frame,
            HasFrame = !OneIn(4),
            FrameAgeMs = OneIn(2) ? AnyInt() : _random.Next(300),
            BatteryMillivolts = OneIn(8) ? AnyInt() : inputs.BatteryMillivolts,
            LastTickMs = OneIn(2) ? AnyInt() : _random.Next(300),
        };
    }

    /// <summary>Anything that a log can hold. Some fields keep their value: only what repeats is believed.</summary>
    private int[] Record()
    {
        int odds = _random.Next(1, 6);
        for (int field = 0; field < Field.Count; field++)
        {
            (int least, int most) = RangeOf(field);
            if (OneIn(odds)) _record[field] = Any(least, most);
        }

        return _record;
    }
}
