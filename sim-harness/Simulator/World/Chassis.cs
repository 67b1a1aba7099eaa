using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World;

/// <summary>The robot's body: two motors, their encoders, and a round bumper.</summary>
internal sealed class Chassis
{
    public const float RadiusM = 0.07f;
    public const float WheelTrackM = 0.12f;

    private const string Wall = "wall";
    private const float StepS = 0.001f;
    private const int SlipPeriodMs = 1000;

    // Within 30° of head-on, friction holds the bumper, and the wheels stall or spin. At a flatter angle it slides.
    private const float StickingCosine = 0.866f;

    // Touching the same thing again within this time is still the same collision.
    private const int SameContactMs = 500;

    private readonly RobotSpec _spec;
    private readonly float _limitM, _lagFraction;
    private readonly Wheel _left, _right;
    private readonly Rocking? _rocking;
    private readonly Dictionary<object, long> _touchedMs = [];
    private readonly List<string> _collisions = [];

    public Chassis(Scenario scenario, Pose start, Body[] bodies, int seed)
    {
        (_spec, Surroundings, Pose) = (scenario.Robot, bodies, start);
        _limitM = (scenario.ArenaSizeM / 2) - RadiusM;
        _lagFraction = 1 - MathF.Exp(-1 / _spec.MotorLagMs);
        bool leftIsWeak = new SeededRandom(seed, "motors").Chance(0.5f);
        Wheel NewWheel(string side, bool isWeak) =>
            new(isWeak ? 1 - _spec.MotorMismatch : 1, new Drift(new SeededRandom(seed, side), SlipPeriodMs));
        (_left, _right) = (NewWheel("left", leftIsWeak), NewWheel("right", !leftIsWeak));
        _rocking = _spec.RockDeg > 0 ? new Rocking(float.DegreesToRadians(_spec.RockDeg)) : null;
    }

    public Pose Pose { get; set; }

    /// <summary>All that it can see and run into, but for the walls.</summary>
    public Body[] Surroundings { get; set; }

    /// <summary>Over the ground, in metres a second.</summary>
    public Vector2 Velocity { get; private set; }

    /// <summary>Radians a second.</summary>
    public float TurnRate { get; private set; }

    /// <summary>Radians by which the body has rocked, nose down.</summary>
    public float Pitch => _rocking?.Pitch ?? 0;

    public int LeftCount => Count(_left);
    public int RightCount => Count(_right);

    /// <summary>Each separate contact with anything but the target: "wall", or a body's name.</summary>
    public IReadOnlyList<string> Collisions => _collisions;

    /// <summary>For how long in all the robot has pushed against something.</summary>
    public long PushingMs { get; private set; }

    public void SetDuty(int leftPermille, int rightPermille)
    {
        _left.WantedMps = SteadySpeed(leftPermille) * _left.Strength;
        _right.WantedMps = SteadySpeed(rightPermille) * _right.Strength;
    }

    /// <summary>Moves on by one millisecond.</summary>
    public void Step(long timeMs)
    {
        _left.Follow(_lagFraction);
        _right.Follow(_lagFraction);
        float spinLimit = float.DegreesToRadians(_spec.TurnLimitDps) * WheelTrackM / 2;
        float forward = (_left.SpeedMps + _right.SpeedMps) / 2;
        float spin = Math.Clamp((_right.SpeedMps - _left.SpeedMps) / 2, -spinLimit, spinLimit);
        float leftMps = OverGround(_left, forward - spin, timeMs);
        float rightMps = OverGround(_right, forward + spin, timeMs);

        Vector2 ahead = Planar.Direction(Pose.Heading);
        Vector2 free = ahead * ((leftMps + rightMps) / 2);
        Velocity = AfterContacts(free, timeMs);
        if (Velocity != free)
        {
            float moved = Vector2.Dot(Velocity, free) / free.LengthSquared();
            float movedMps = forward * moved;
            (leftMps, rightMps) = ((movedMps - spin) * _left.Grip, (movedMps + spin) * _right.Grip);
            forward *= _spec.WheelSpin + ((1 - _spec.WheelSpin) * moved);
            PushingMs++;
        }

        TurnRate = Math.Clamp((rightMps - leftMps) / 2, -spinLimit, spinLimit) * 2 / WheelTrackM;
        Pose = new Pose(Pose.Position + (Velocity * StepS), Planar.Wrap(Pose.Heading + (TurnRate * StepS)));
        _left.TreadM += (forward - spin) * StepS;
        _right.TreadM += (forward + spin) * StepS;
        _rocking?.Step(Vector2.Dot(Velocity, ahead), StepS);
    }

    private float SteadySpeed(int dutyPermille)
    {
        float duty = MathF.Min(MathF.Abs(dutyPermille / 1000f), 1);
        return Math.Sign(dutyPermille) * _spec.TopSpeedMps * MathF.Max(0, duty - _spec.DeadBand) / (1 - _spec.DeadBand);
    }

    private int Count(Wheel wheel) => unchecked((int)(long)Math.Round(wheel.TreadM * _spec.CountsPerM));

    /// <summary>
    /// A tread's speed less its slip. Where traction is limited, the ground lags behind a sudden change.
    /// </summary>
    private float OverGround(Wheel wheel, float treadMps, long timeMs)
    {
        if (_spec.TractionMps2 > 0)
        {
            float mostMps = _spec.TractionMps2 * StepS;
            treadMps = wheel.GrippedMps = Math.Clamp(treadMps, wheel.GrippedMps - mostMps, wheel.GrippedMps + mostMps);
        }

        return treadMps * (wheel.Grip = 1 - (_spec.Slip * (1 + wheel.Slip.At(timeMs))));
    }

    private Vector2 AfterContacts(Vector2 velocity, long timeMs)
    {
        Vector2 next = Pose.Position + (velocity * StepS), allowed = velocity;
        int contacts = 0;
        void Touch(Vector2 inward, Body? body)
        {
            float into = Vector2.Dot(velocity, inward);
            if (into <= 0) return;
            bool sticks = ++contacts > 1 || into > StickingCosine * velocity.Length();
            allowed = sticks ? Vector2.Zero : velocity - (inward * into);
            object thing = body ?? (object)Wall;
            bool isNew = !_touchedMs.TryGetValue(thing, out long lastMs) || timeMs - lastMs > SameContactMs;
            if (isNew && body?.Kind != BodyKind.Target) _collisions.Add(body?.Name ?? Wall);
            _touchedMs[thing] = timeMs;
        }

        if (MathF.Abs(next.X) > _limitM) Touch(new Vector2(MathF.Sign(next.X), 0), null);
        if (MathF.Abs(next.Y) > _limitM) Touch(new Vector2(0, MathF.Sign(next.Y)), null);
        foreach (Body body in Surroundings)
        {
            float reach = body.RadiusM + RadiusM;
            if (Vector2.DistanceSquared(next, body.Position) > reach * reach) continue;
            Vector2 toBody = body.NearestTo(next) - next;
            if (toBody.LengthSquared() < RadiusM * RadiusM) Touch(toBody.Unit(), body);
        }

        return allowed;
    }

    private sealed class Wheel(float strength, Drift slip)
    {
        // Below this a coasting wheel has stopped. It also keeps the decay out of slow subnormal numbers.
        private const float RestMps = 1e-5f;

        public float Strength { get; } = strength;
        public Drift Slip { get; } = slip;
        public float WantedMps { get; set; }
        public float SpeedMps { get; private set; }
        public double TreadM { get; set; }
        public float GrippedMps { get; set; }

        /// <summary>The fraction of its travel that reaches the ground.</summary>
        public float Grip { get; set; }

        public void Follow(float fraction)
        {
            bool settled = MathF.Abs(WantedMps - SpeedMps) < RestMps;
            SpeedMps = settled ? WantedMps : SpeedMps + ((WantedMps - SpeedMps) * fraction);
        }
    }
}
