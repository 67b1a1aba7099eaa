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
public enum Trouble
{
    None = 0,
    Frames = 1,
    Settings = 2,
    SensorInputs = 4,
    Records = 8,
    Orders = 16,
    All = 31,
}

/// <summary>
/// A seeded chase with trouble mixed in. Noise alone would never get the robot beyond its search, so the trouble comes
/// in spells, between which it sees a sensible world.
/// </summary>
internal sealed class Ordeal
{
    private static readonly FieldInfo[] Fields = [.. Enumerable.Range(0, Field.Count).Select(FieldTable.Describe)];

    private readonly Random _dice;
    private readonly Trouble _troubles;
    private readonly Kit _kit = new();
    private readonly Playpen _pen;
    private readonly int[] _record = new int[Field.Count];
    private Trouble _spell;
    private int _frameKind;

    public Ordeal(int seed, Trouble troubles)
    {
        (_dice, _troubles) = (new Random(seed), troubles);
        _pen = new Playpen(_kit);
        for (int box = _dice.Next(4); box > 0; box--)
            _pen.Boxes.Add(new RectangleF(Between(0.4f, 1.5f), Between(-1, 1), 0.25f, 0.4f));
        _kit.Settings.TrySet(Setting.TargetColours, _dice.Next(3));
        _kit.Settings.TrySet(Setting.IgnoreStill, _dice.Next(2));
        if (troubles.HasFlag(Trouble.Settings)) ChangeSettings(_dice.GetItems([3, 15, 150], 1)[0]);
        PlaceTarget();
    }

    public Robot Robot => _pen.Robot;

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
            (_spell, _frameKind) = (OneIn(2) ? Trouble.None : (Trouble)_dice.Next() & _troubles, _dice.Next(6));
        if (OneIn(40)) PlaceTarget();
        if (OneIn(15)) _pen.Blocks = OneIn(6) ? _ => true : _ => false;
        if (_spell.HasFlag(Trouble.Settings) && OneIn(4)) ChangeSettings(3);
        if (Robot.Supervisor.ArmedBy == ArmedBy.Nobody && OneIn(2))
            Array.ForEach(robots, robot => robot.Arm(ArmedBy.Button));
        if (_spell.HasFlag(Trouble.Orders) && OneIn(4)) Array.ForEach(robots, Order());

        _pen.Sense();
        if (_spell.HasFlag(Trouble.Frames)) Spoil(_pen.SensorInputs.Frame);
        SensorInputs inputs = _spell.HasFlag(Trouble.SensorInputs) ? Spoil(_pen.SensorInputs) : _pen.SensorInputs;
        Measurements? measured = _spell.HasFlag(Trouble.Records) ? MeasurementFields.Read(Record()) : null;
        foreach (Robot robot in robots) robot.Tick(inputs, measured);
        _pen.Act();
    }

    private bool OneIn(int odds) => _dice.Next(odds) == 0;

    private float Between(float least, float most) => float.Lerp(least, most, _dice.NextSingle());

    /// <summary>Favours the ends of the range and what is near zero.</summary>
    private int Any(int least, int most) => _dice.Next(5) switch
    {
        0 => least,
        1 => most,
        2 => Math.Clamp(_dice.Next(-2, 3), least, most),
        3 => Math.Clamp(_dice.Next() >> _dice.Next(31), least, most),
        _ => (int)_dice.NextInt64(least, most + 1L),
    };

    private int AnyInt() => Any(int.MinValue, int.MaxValue);

    private void PlaceTarget()
    {
        float direction = _pen.Heading + Between(-0.6f, 0.6f);
        _pen.Target = _pen.Position + (Between(0.15f, 2) * new Vector2(MathF.Cos(direction), MathF.Sin(direction)));
        _pen.TargetVelocity = OneIn(4) ? Vector2.Zero : new Vector2(Between(-0.3f, 0.3f), Between(-0.3f, 0.3f));
    }

    private void ChangeSettings(int count)
    {
        for (; count > 0; count--)
        {
            int setting = _dice.Next(Setting.Count);
            SettingInfo info = SettingTable.Describe(setting);
            Assert.True(_kit.Settings.TrySet(setting, Any(info.Min, info.Max)));
        }
    }

    private Action<Robot> Order()
    {
        int speedMmps = AnyInt(), turnDegps = AnyInt();
        return _dice.Next(3) switch
        {
            0 => robot => robot.Arm(ArmedBy.Host),
            1 => robot => robot.Stop(StopReason.Asked),
            _ => robot => robot.Steer(speedMmps, turnDegps),
        };
    }

    private void Spoil(byte[] frame)
    {
        if (_frameKind <= 1) _dice.NextBytes(frame);
        if (_frameKind == 1)
        {
            for (int at = 0; at < frame.Length; at++) frame[at] = frame[at] < 128 ? byte.MinValue : byte.MaxValue;
        }

        if (_frameKind == 2) Array.Fill(frame, (byte)Any(0, 255));
        if (_frameKind >= 3) Patchwork().Frame(OneIn(4) ? _dice : null).CopyTo(frame, 0);
    }

    /// <summary>Slivers and sheets of the colours that the robot looks for, and targets of any size anywhere.</summary>
    private Picture Patchwork()
    {
        Yuv[] colours = [_kit.Upper, _kit.Lower, _kit.BoxColour, new(0), new(Any(0, 255), Any(0, 255), Any(0, 255))];
        var picture = new Picture(Any(0, 255));
        for (int patch = _dice.Next(1, 12); patch > 0; patch--)
        {
            int left = Any(0, FrameFormat.Width - 1);
            int top = OneIn(2) ? _kit.CameraModel.HorizonRow + _dice.Next(-4, 2) : Any(0, FrameFormat.Height);
            if (OneIn(4)) _kit.Target(left, Any(1, 200), picture);
            else picture.Paint(left, left + Any(1, 96), top, top + Any(1, 96), colours[_dice.Next(colours.Length)]);
        }

        return picture;
    }

    private SensorInputs Spoil(SensorInputs inputs)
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
            FrameAgeMs = OneIn(2) ? AnyInt() : _dice.Next(300),
            BatteryMillivolts = OneIn(8) ? AnyInt() : inputs.BatteryMillivolts,
            LastTickMs = OneIn(2) ? AnyInt() : _dice.Next(300),
        };
    }

    /// <summary>Anything that a log can hold. Some fields keep their value: only what repeats is believed.</summary>
    private int[] Record()
    {
        int odds = _dice.Next(1, 6);
        for (int field = 0; field < Field.Count; field++)
        {
            (int least, int most) = RangeOf(field);
            if (OneIn(odds)) _record[field] = Any(least, most);
        }

        return _record;
    }
}
