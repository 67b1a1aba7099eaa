using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World;

/// <summary>The robot's body: two motors, their encoders, and a round bumper.</summary>
internal sealed class Chassis
{
    public const float RadiusM = 0.07f;
    public const float WheelTrackM = 0.12f;
    public const int CountsPerMetre = 5000;

    private const float StepS = 0.001f;
    private const int SlipPeriodMs = 1000;

    // Within 30° of head-on, friction holds the bumper and the wheels stall. At a flatter angle it slides.
    private const float StickingCosine = 0.866f;

    // Touching the same thing again within this time is still the same collision.
    private const int SameContactMs = 500;

    private readonly RobotSpec _spec;
    private readonly Body[] _bodies;
    private readonly float _limitM, _lagShare;
    private readonly Wheel _left, _right;
    private readonly long[] _touchedMs;
    private readonly List<string> _collisions = [];

    public Chassis(Scenario scenario, Layout layout, int seed)
    {
        (_spec, _bodies, Pose) = (scenario.Robot, layout.Bodies, layout.Robot);
        _limitM = (scenario.ArenaSizeM / 2) - RadiusM;
        _lagShare = 1 - MathF.Exp(-1 / _spec.MotorLagMs);
        bool leftIsWeak = new SeededRandom(seed, "motors").Chance(0.5f);
        _left = new Wheel(leftIsWeak ? 1 - _spec.MotorMismatch : 1, new Drift(new SeededRandom(seed, "left"), SlipPeriodMs));
        _right = new Wheel(leftIsWeak ? 1 : 1 - _spec.MotorMismatch, new Drift(new SeededRandom(seed, "right"), SlipPeriodMs));
        _touchedMs = [.. Enumerable.Repeat(-SameContactMs - 1L, _bodies.Length + 1)];
    }

    public Pose Pose { get; set; }

    /// <summary>Over the ground, in metres a second.</summary>
    public Vector2 Velocity { get; private set; }

    /// <summary>Radians a second.</summary>
    public float TurnRate { get; private set; }

    public int LeftCount => _left.Count;
    public int RightCount => _right.Count;

    /// <summary>Each separate contact with anything but the target: wall, box, decoy or mover.</summary>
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
        _left.Follow(_lagShare);
        _right.Follow(_lagShare);
        float spinLimit = float.DegreesToRadians(_spec.TurnLimitDps) * WheelTrackM / 2;
        float forward = (_left.SpeedMps + _right.SpeedMps) / 2;
        float spin = Math.Clamp((_right.SpeedMps - _left.SpeedMps) / 2, -spinLimit, spinLimit);
        float leftGrip = Grip(_left, timeMs), rightGrip = Grip(_right, timeMs);

        Vector2 ahead = Planar.Direction(Pose.Heading);
        Vector2 free = ahead * ((((forward - spin) * leftGrip) + ((forward + spin) * rightGrip)) / 2);
        Velocity = AfterContacts(free, timeMs);
        if (Velocity != free)
        {
            forward *= Vector2.Dot(Velocity, free) / free.LengthSquared();
            PushingMs++;
        }

        float groundSpin = (((forward + spin) * rightGrip) - ((forward - spin) * leftGrip)) / 2;
        TurnRate = Math.Clamp(groundSpin, -spinLimit, spinLimit) * 2 / WheelTrackM;
        Pose = new Pose(Pose.Position + (Velocity * StepS), Planar.Wrap(Pose.Heading + (TurnRate * StepS)));
        _left.TreadM += (forward - spin) * StepS;
        _right.TreadM += (forward + spin) * StepS;
    }

    private float SteadySpeed(int dutyPermille)
    {
        float duty = MathF.Min(MathF.Abs(dutyPermille / 1000f), 1);
        return Math.Sign(dutyPermille) * _spec.TopSpeedMps * MathF.Max(0, duty - _spec.DeadBand) / (1 - _spec.DeadBand);
    }

    private float Grip(Wheel wheel, long timeMs) => 1 - (_spec.Slip * (1 + wheel.Slip.At(timeMs)));

    private Vector2 AfterContacts(Vector2 velocity, long timeMs)
    {
        Vector2 next = Pose.Position + (velocity * StepS), allowed = velocity;
        int contacts = 0;
        void Touch(int thing, Vector2 inward, BodyKind? kind)
        {
            float into = Vector2.Dot(velocity, inward);
            if (into <= 0) return;
            bool sticks = ++contacts > 1 || into > StickingCosine * velocity.Length();
            allowed = sticks ? Vector2.Zero : velocity - (inward * into);
            if (kind != BodyKind.Target && timeMs - _touchedMs[thing] > SameContactMs)
                _collisions.Add(kind?.ToString().ToLowerInvariant() ?? "wall");
            _touchedMs[thing] = timeMs;
        }

        if (MathF.Abs(next.X) > _limitM) Touch(_bodies.Length, new Vector2(MathF.Sign(next.X), 0), null);
        if (MathF.Abs(next.Y) > _limitM) Touch(_bodies.Length, new Vector2(0, MathF.Sign(next.Y)), null);
        for (int index = 0; index < _bodies.Length; index++)
        {
            Body body = _bodies[index];
            float reach = body.RadiusM + RadiusM;
            if (Vector2.DistanceSquared(next, body.Position) > reach * reach) continue;
            Vector2 toBody = body.Footprint.NearestTo(next) - next;
            if (toBody.LengthSquared() < RadiusM * RadiusM) Touch(index, toBody.Unit(), body.Kind);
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
        public int Count => unchecked((int)(long)Math.Round(TreadM * CountsPerMetre));

        public void Follow(float share)
        {
            bool settled = MathF.Abs(WantedMps - SpeedMps) < RestMps;
            SpeedMps = settled ? WantedMps : SpeedMps + ((WantedMps - SpeedMps) * share);
        }
    }
}
