using BioTrack.Core.Common;
using BioTrack.Core.Estimation;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Behaviour;

/// <summary>
/// Looks all round. Known colours show in a single frame, so the first turn is one sweep; otherwise it turns and looks
/// for motion, view by view. After a full turn with nothing it picks a box to look behind.
/// </summary>
internal sealed class Search(RobotSettings settings, Beliefs beliefs, Pilot pilot, Cover cover)
{
    /// <summary>Each step turns by this share of the view.</summary>
    private const float StepShare = 0.85f;

    /// <summary>Whether it looks for motion, view by view.</summary>
    public bool Stepping;

    private readonly int[] _settings = settings.Values;
    private readonly Beliefs _beliefs = beliefs;
    private readonly Pilot _pilot = pilot;
    private readonly Cover _cover = cover;
    private readonly Vigil _vigil = new(settings, beliefs, pilot);
    private int _side;
    private float _turned;

    public bool Watching => Stepping && _vigil.Watching;

    /// <param name="heading">Where to look first.</param>
    /// <param name="side">Which way to go on from there: 1 for left, -1 for right.</param>
    /// <param name="likely">Whether the target was just there, so that it deserves a longer look.</param>
    public void Begin(float heading, int side, bool likely)
    {
        _side = side;
        BeginTurn(_settings[Setting.TargetColours] == 0);
        _vigil.Begin(heading, likely ? 2 : 1);
    }

    public Mode Step(int[] values)
    {
        _turned += _side * _beliefs.Odometry.Turn;
        if (!Stepping) _pilot.Spin(_side);
        else if (_vigil.Step(values)) return Mode.Search;
        else LookFurther(values);
        if (_turned < Angle.Full - (Stepping ? 2.5f : 1) * _beliefs.Optics.HalfView) return Mode.Search;

        if (_settings[Setting.UseEncircle] != 0 && _cover.Pick() != null) return Mode.Encircle;
        if (!Stepping) _vigil.Begin(_beliefs.Odometry.Heading, 1);
        BeginTurn(!Stepping || _settings[Setting.TargetColours] == 0);
        return Mode.Search;
    }

    private void BeginTurn(bool stepping)
    {
        Stepping = stepping && _settings[Setting.UseEstmd] != 0;
        _turned = 0;
    }

    private void LookFurther(int[] values)
    {
        float step = StepShare * 2 * _beliefs.Optics.HalfView;
        _vigil.Begin(Angle.Wrap(_beliefs.Odometry.Heading + (_side * step)), 1);
        _vigil.Step(values);
    }
}
