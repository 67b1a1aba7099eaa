using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Perception.Motion;
using BioTrack.Core.Perception.Obstacles;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Perception;

/// <summary>
/// From a frame to <see cref="Measurements"/>. No tick can afford every detector, so this chooses which ones run. The
/// rest of the robot reads only the measurements, so a log replays without its frames. The band is the few rows about
/// the horizon, the fovea is a fine window on one place, and λ, from 0 to 1, is how like the target a blob is.
/// </summary>
internal sealed class VisionPipeline
{
    /// <summary>While the target is held, the band is searched this often for look-alikes (Guo 2015).</summary>
    private const int WideSearchMs = 400;

    /// <summary>How many comparisons the near obstacles get with an empty map, and with a full one.</summary>
    private const int MostWork = 36, LeastWork = 16;

    /// <summary>The target's outline is taken to reach this much beyond its colours: blade, wheels and blur.</summary>
    private const float OutlineFraction = 0.65f, OutlinePx = 2;

    /// <summary>A foot this many times as far below the horizon as the target's belongs to something else.</summary>
    private const float NearerFactor = 1.4f;

    /// <summary>A robot that has moved less than this turns on the spot, and can hit nothing.</summary>
    private const float StandingM = 0.005f;

    public readonly Measurements Output = new();

    private readonly int[] _settings;
    private readonly CameraModel _camera;
    private readonly Appearance _look = new();
    private readonly Attention _attention = new();
    private readonly CandidateSearch _colours;
    private readonly MotionDetector _motion;
    private readonly TargetDetector _target;
    private readonly ObstacleScanner _obstacles;
    private readonly VisualYawEstimator _yaw = new();
    private int _sinceWideSearchMs;
    private bool _foveaMissed, _skippedScan, _skippedLastScan;

    public VisionPipeline(RobotSettings settings, CameraModel camera)
    {
        _settings = settings.Values;
        _camera = camera;
        _obstacles = new ObstacleScanner(camera, _look);
        _colours = new CandidateSearch(camera, _look, _attention);
        _motion = new MotionDetector(_settings, camera, _look, _attention);
        _target = new TargetDetector(_settings, camera, _look, _obstacles, Output);
    }

    public void Configure()
    {
        _look.Configure(_settings);
        _obstacles.Configure(_settings);
    }

    /// <summary>Forgets all. <see cref="Configure"/> must follow.</summary>
    public void Reset()
    {
        _look.Forget();
        _attention.Reset();
        _colours.Reset();
        _motion.Reset();
        _target.Reset();
        _obstacles.Reset();
        _yaw.Forget();
        _sinceWideSearchMs = 0;
        _foveaMissed = _skippedScan = _skippedLastScan = false;
    }

    /// <param name="staring">Whether the robot stands to watch for motion.</param>
    /// <param name="overloaded">Whether ticks run long, so that work which can wait should.</param>
    public void See(SensorInputs inputs, VisionPrior prior, bool staring, bool overloaded)
    {
        Measurements seen = Output;
        seen.Clear();
        _attention.Advance(prior.ElapsedMs, prior.SlidePx);
        _motion.Advance(prior, staring);
        if (!inputs.HasFrame)
        {
            _yaw.Forget();
            return;
        }

        byte[] frame = inputs.Frame;
        seen.Brightness = ExposureMeter.Brightness(frame);
        _yaw.Measure(frame, prior, seen);
        if (_motion.HasCue)
        {
            InspectMotion(frame, prior);
        }
        else if (staring)
        {
            _motion.Watch(frame, prior, seen);
        }
        else
        {
            LookAbout(frame, prior, overloaded);
        }
    }

    /// <summary>ESTMD's response at a pixel of the last frame; 0 where it did not look.</summary>
    public int MotionResponseAt(int column, int row) => _motion.ResponseAt(column, row);

    private void InspectMotion(byte[] frame, VisionPrior prior)
    {
        if (!_motion.TakeCue(frame) || !_target.Acquire(frame, prior, _motion.Cue, Zone.Motion))
            _attention.Inhibit(_motion.Cue.Column, MotionDetector.InhibitionPx);
    }

    /// <summary>
    /// The fovea follows the expected target, and after a miss takes turns with the band. Obstacles are scanned in
    /// every frame while the robot drives, except one that takes up a new candidate. Beside a wide search there is time
    /// for the taught colour only.
    /// </summary>
    private void LookAbout(byte[] frame, VisionPrior prior, bool overloaded)
    {
        bool canSearch = _look.IsTaught, follows = prior.Expected && !(_foveaMissed && canSearch);
        bool spinning = prior.TravelM is < StandingM and > -StandingM, scanIsDue = !spinning || _skippedScan;
        _sinceWideSearchMs += prior.ElapsedMs;
        _foveaMissed = _skippedScan = false;
        if (follows)
        {
            // Its turn is spent even if the fovea misses, or the floor would go unscanned while the target is hidden.
            bool searchesBeside = canSearch && !overloaded && !_skippedLastScan && _sinceWideSearchMs >= WideSearchMs;
            if (searchesBeside) _sinceWideSearchMs = 0;
            _obstacles.Scan(frame, prior, searchesBeside ? 0 : Work(prior));
            _foveaMissed = !_target.Track(frame, prior);
            if (searchesBeside && !_foveaMissed) SearchBeside(frame, prior);
        }
        else if (canSearch && _colours.Find(frame, prior, spinning ? ColourBand.ManyRows : ColourBand.FewRows, 0, 0)
            && (spinning || !_skippedLastScan))
        {
            _skippedScan = true;
            if (!_target.Acquire(frame, prior, _colours.Candidate, Zone.Colour)) _colours.Inhibit();
        }
        else if (scanIsDue || !canSearch)
        {
            _obstacles.Scan(frame, prior, Work(prior));
        }
        else
        {
            _skippedScan = true;
        }

        _skippedLastScan = _skippedScan;
        if (!_skippedScan) ReportObstacles(prior);
    }

    private static int Work(VisionPrior prior) =>
        MostWork - ((MostWork - LeastWork) * prior.MapPoints / ObstacleState.Capacity);

    /// <summary>The outline alone must do, since the fovea has had its turn.</summary>
    private void SearchBeside(byte[] frame, VisionPrior prior)
    {
        const int Rows = 2, Steps = Measurements.StepsPerPixel;
        Measurements seen = Output;
        Candidate other = _colours.Candidate;
        float reachPx = OutlinePx + ((float)seen.Width / Steps);
        if (!_colours.Find(frame, prior, Rows, (float)seen.Column / Steps, reachPx)) return;
        _colours.Inhibit();
        if (!other.IsClear) return;
        seen.OtherColumn = (int)(other.Column * Steps);
        seen.OtherHeight = (int)(other.Height * Steps);
        float belowPx = other.Height * _camera.TargetBottomPxM / _camera.TargetHeightPxM;
        seen.OtherBottom = (int)((prior.HorizonRow + belowPx) * Steps);
    }

    /// <summary>A target that the fovea has missed is no obstacle either.</summary>
    private void ReportObstacles(VisionPrior prior)
    {
        const float PerStep = 1f / Measurements.StepsPerPixel;
        Measurements seen = Output;
        CameraModel camera = _camera;
        bool found = seen.Zone != Zone.None;
        float inverseDepth = found ? seen.Height * PerStep / camera.TargetHeightPxM : prior.InverseDepth;
        float widthPx = found ? seen.Width * PerStep : inverseDepth * camera.TargetWidthPxM;
        float reachPx = found || prior.Expected ? OutlinePx + (OutlineFraction * widthPx) : 0;
        float nearerRow = prior.HorizonRow + OutlinePx + (NearerFactor * inverseDepth * camera.FloorPxM);
        _obstacles.Report(seen, prior, found ? seen.Column * PerStep : prior.Column, reachPx, nearerRow);
    }
}
