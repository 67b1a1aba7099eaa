using BioTrack.Core.Common;
using BioTrack.Simulator.Chases;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.Baselines;

/// <summary>
/// The textbook way to find a target of unknown look: stop, difference the frames, and turn on if nothing moved. It
/// then follows the mover's colour, and stops to look again when it loses that or has gone long without a check.
/// </summary>
internal sealed class DifferencingRival : IController
{
    private const int WatchMs = 500, RecheckMs = 3000;

    // Each turn of the search covers this much of the view, and has arrived within the second figure.
    private const float StepFraction = 0.9f, ArrivedAngle = 0.2f;

    // A target that stands this far below the horizon is too large to mistake, and needs no check.
    private const float NearFootRows = 5;

    private readonly RivalDriver _driver;
    private readonly RivalView _view;
    private readonly MoverFinder _motion;
    private readonly ColourModel? _known;

    private Phase _phase = Phase.Watch;
    private WindowTracker? _window;
    private float _heading, _searchedAngle, _side = 1;
    private int _phaseStartMs, _seenMs;

    public DifferencingRival(Scenario scenario)
    {
        (_driver, _view, _known) = (new RivalDriver(scenario), new RivalView(scenario), ColourModel.For(scenario));
        _motion = new MoverFinder(_view);
    }

    private enum Phase { Turn, Watch, Follow }

    public float? Sighting => _phase == Phase.Follow ? _heading - _driver.Frame.Heading : null;

    public Duties Tick(SensorInputs inputs)
    {
        _driver.Update(inputs);
        if (_phase == Phase.Turn && MathF.Abs(_heading - _driver.Heading) < ArrivedAngle) Enter(Phase.Watch);
        else if (_phase == Phase.Watch && inputs.HasFrame) Watch(_driver.Frame);
        else if (_phase == Phase.Follow && inputs.HasFrame) Follow(_driver.Frame);
        return _phase switch
        {
            Phase.Turn => _driver.Face(_heading),
            Phase.Follow => _driver.Toward(_heading),
            _ => default,
        };
    }

    private void Watch(RivalFrame frame)
    {
        bool MayBeTarget(int x, int y) => _known?.Classify(frame.Pixels, x, y) != ColourModel.None;

        // Known colours are enough once the target has been seen to move, or a whole turn has shown no motion.
        if (_known is not null && (_window is not null || _searchedAngle > MathF.Tau) && Find(frame) is { } column)
        {
            StartFollowing(frame, column);
        }
        else if (!_driver.IsStill)
        {
            Enter(Phase.Watch);
        }
        else if (_motion.Add(frame.Pixels, MayBeTarget) is ({ } patch, var colour))
        {
            _window = new WindowTracker(_view, colour, patch.Bottom - _view.HorizonRow);
            StartFollowing(frame, patch.Centre.X);
        }
        else if (frame.TimeMs - _phaseStartMs >= WatchMs)
        {
            float step = StepFraction * 2 * _view.HalfAngle;
            (_heading, _searchedAngle) = (_driver.Heading + (_side * step), _searchedAngle + step);
            Enter(Phase.Turn);
        }
    }

    private void StartFollowing(RivalFrame frame, float column)
    {
        Note(frame, column);
        Enter(Phase.Follow);
    }

    private void Follow(RivalFrame frame)
    {
        if (Find(frame) is { } column) Note(frame, column);
        bool needsCheck =
            _known is null && frame.TimeMs - _phaseStartMs > RecheckMs && _window!.FootRows < NearFootRows;
        if (needsCheck || frame.TimeMs - _seenMs > BlobTracker.TimeoutMs) Enter(Phase.Watch);
    }

    private float? Find(RivalFrame frame) => _known is null
        ? _window!.Find(
            frame.Pixels, _view.ColumnOf(Math.Clamp(_heading - frame.Heading, -_view.HalfAngle, _view.HalfAngle)))
        : BlobTracker.Largest(frame.Pixels, _view, _known)?.Centre.X;

    private void Note(RivalFrame frame, float column)
    {
        float heading = frame.Heading + _view.BearingOf(column);
        (_side, _heading, _seenMs) = (MathF.CopySign(1, heading - frame.Heading), heading, frame.TimeMs);
    }

    private void Enter(Phase phase)
    {
        (_phase, _phaseStartMs) = (phase, _driver.Frame.TimeMs);
        _motion.Reset();
    }
}
