using BioTrack.Core.Common;
using BioTrack.Core.Perception.Colours;
using BioTrack.Core.Perception.Obstacles;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Perception;

/// <summary>Turns the fovea on a candidate or on the expected target, and reports what it finds there.</summary>
internal sealed class TargetDetector
{
    private const int Steps = Measurements.StepsPerPixel;

    /// <summary>From this height, whole pixels have each colour.</summary>
    private const float PurePx = 5;

    private const float LeastHeightPx = 0.5f;

    /// <summary>A target that has narrowed to this fraction beside something nearer is partly hidden.</summary>
    private const float Narrowed = 0.85f;

    /// <summary>
    /// The usual width follows a turning target within this time, and the window's row a rocking camera.
    /// </summary>
    private const float WidthMs = 150, RowMs = 50;

    /// <summary>
    /// What hides the target is looked for this far beside it, and stands this much lower in the frame.
    /// </summary>
    private const float BesidePx = 3, NearerPx = 0.5f;

    /// <summary>A drab candidate whose height proves to be off by more than this factor is looked at again.</summary>
    private const float WrongSize = 1.5f;

    private readonly int[] _settings;
    private readonly CameraModel _camera;
    private readonly Appearance _look;
    private readonly ObstacleScanner _obstacles;
    private readonly Measurements _seen;
    private readonly Blob _blob = new();
    private readonly Fovea _fovea;
    private readonly DrabFovea _drabFovea;
    private readonly ResemblanceModel _resemblance;

    /// <summary>
    /// The tracked thing's width over its height as it last showed whole, and its offset from the expected row.
    /// </summary>
    private float _aspect, _rowOffset;

    public TargetDetector(
        int[] settings, CameraModel camera, Appearance look, ObstacleScanner obstacles, Measurements seen)
    {
        _settings = settings;
        _camera = camera;
        _look = look;
        _obstacles = obstacles;
        _seen = seen;
        _fovea = new Fovea(look, _blob);
        _drabFovea = new DrabFovea(camera, look.First, _blob);
        _resemblance = new ResemblanceModel(camera, look);
    }

    public void Reset() => _aspect = _rowOffset = 0;

    /// <summary>Looks at a candidate where no target was expected. True if it is taken for the target.</summary>
    public bool Acquire(byte[] frame, VisionPrior prior, Candidate candidate, Zone zone)
    {
        float resemblance = Inspect(frame, prior, candidate);
        Blob blob = _blob;
        if (!Report(prior, zone, resemblance, blob.Column, Setting.AcceptPercent)) return false;
        float height = Scalar.Max(blob.Bottom - blob.Top, LeastHeightPx);
        _aspect = blob.Width / height;
        _rowOffset = (0.5f * (blob.Top + blob.Bottom))
            - MiddleRow(prior, blob.Column, height / _camera.TargetHeightPxM);
        return true;
    }

    /// <summary>Looks where the target is expected. True if it is there, however doubtfully.</summary>
    public bool Track(byte[] frame, VisionPrior prior)
    {
        float height = prior.InverseDepth * _camera.TargetHeightPxM,
            width = prior.InverseDepth * _camera.TargetWidthPxM;
        float row = MiddleRow(prior, prior.Column, prior.InverseDepth);
        Blob blob = _blob;
        float resemblance = Look(frame, prior, prior.Column, row + _rowOffset, width + prior.ColumnSigmaPx, height);
        if (resemblance == 0) return Report(prior, Zone.Fovea, 0, prior.Column, Setting.LostBelowPercent);
        resemblance *= Continuity(blob, prior, height);

        // The middle of a half-hidden target seems to slow down just when its speed matters most. So it is placed by
        // its free side, and λ falls with the fraction that is hidden.
        float column = blob.Column;
        float shown = Scalar.Max(blob.Bottom - blob.Top, LeastHeightPx), aspect = blob.Width / shown;
        int hiddenSide = aspect < Narrowed * _aspect ? HiddenSide(blob, prior) : 0;
        if (hiddenSide != 0)
        {
            column += hiddenSide * 0.5f * (_aspect - aspect) * shown;
            resemblance *= 0.5f + (0.5f * aspect / _aspect);
        }

        // The report comes first, since following may turn a drab look vivid, which this blob was not measured for.
        bool found = Report(prior, Zone.Fovea, resemblance, column, Setting.LostBelowPercent);
        if (resemblance * 100 >= _settings[Setting.AcceptPercent] && hiddenSide == 0)
        {
            _aspect += (aspect - _aspect) * prior.ElapsedMs / (WidthMs + prior.ElapsedMs);
            _rowOffset +=
                ((0.5f * (blob.Top + blob.Bottom)) - row - _rowOffset) * prior.ElapsedMs / (RowMs + prior.ElapsedMs);
            _look.Follow(frame, blob.PeakAt, blob.PeakColour, shown >= PurePx);
        }

        return found;
    }

    private float Inspect(byte[] frame, VisionPrior prior, Candidate at)
    {
        Blob blob = _blob;
        float resemblance = Look(frame, prior, at.Column, at.Row, at.Width, at.Height), height = blob.Bottom - blob.Top;
        bool wrongSize = !_look.First.IsVivid && (height > WrongSize * at.Height || WrongSize * height < at.Height);
        return wrongSize ? Look(frame, prior, blob.Column, at.Row, blob.Width, height) : resemblance;
    }

    /// <summary>Fills the blob and returns λ. With the fovea off, the samples are as coarse as the band's.</summary>
    private float Look(byte[] frame, VisionPrior prior, float column, float row, float widthPx, float heightPx)
    {
        int leastStep = _settings[Setting.UseFovea] != 0 ? 1 : 2;
        if (!_look.First.IsVivid)
            return _drabFovea.Look(frame, column, heightPx, MiddleRow(prior, column, 0), leastStep);
        return _fovea.Look(frame, column, row, widthPx, heightPx, leastStep) ? _resemblance.Of(_blob, prior) : 0;
    }

    /// <summary>
    /// The row of the middle of the target's colours, if it stands on the floor at this inverse depth.
    /// </summary>
    private float MiddleRow(VisionPrior prior, float column, float inverseDepth) =>
        prior.HorizonRow + (prior.HorizonSlope * (column - CameraModel.MiddleColumn))
        + (inverseDepth * (_camera.TargetBottomPxM - (0.5f * _camera.TargetHeightPxM)));

    /// <summary>The background holds many patches of a drab colour, so a jump in size or place lowers λ.</summary>
    private float Continuity(Blob blob, VisionPrior prior, float heightPx)
    {
        const float SizeSlackPx = 1.5f, SizeSlack = 0.5f, PlaceSlack = 0.7f;
        if (_look.IsTaught && _look.First.IsVivid) return 1;
        float grown = (blob.Bottom - blob.Top - heightPx) / (SizeSlackPx + (SizeSlack * heightPx));
        float moved = (blob.Column - prior.Column) / (PlaceSlack * (heightPx + (2 * prior.ColumnSigmaPx)));
        return 1 / (1 + (grown * grown) + (moved * moved));
    }

    /// <summary>
    /// 1 if something nearer, or the frame's edge, adjoins the blob on its right; -1 on its left; else 0.
    /// </summary>
    private int HiddenSide(Blob blob, VisionPrior prior)
    {
        float reachPx = (0.5f * blob.Width) + BesidePx;
        float footRow = blob.Bottom + NearerPx + (prior.InverseDepth * (_camera.FloorPxM - _camera.TargetBottomPxM));
        return (_obstacles.Hides(blob.Column + reachPx, footRow) ? 1 : 0)
            - (_obstacles.Hides(blob.Column - reachPx, footRow) ? 1 : 0);
    }

    /// <summary>Records the fovea's window, and its sighting if λ reaches a setting's threshold.</summary>
    private bool Report(VisionPrior prior, Zone zone, float resemblance, float column, int thresholdSetting)
    {
        Measurements seen = _seen;
        Blob blob = _blob;
        seen.FoveaLeft = blob.WindowLeft;
        seen.FoveaTop = blob.WindowTop;
        seen.FoveaWidth = blob.WindowWidth;
        seen.FoveaHeight = blob.WindowHeight;
        seen.Resemblance = (int)(resemblance * 100);
        seen.CandidateColumn = blob.WindowLeft + (blob.WindowWidth >> 1);
        if (seen.Resemblance == 0 || seen.Resemblance < _settings[thresholdSetting])
        {
            seen.CandidateRejection = resemblance == 0 || !_look.First.IsVivid
                ? Rejection.Colour
                : _resemblance.WeakestCue(blob, prior);
            return false;
        }

        seen.Zone = zone;
        seen.Column = (int)(column * Steps);
        seen.Height = (int)(Scalar.Max(blob.Bottom - blob.Top, LeastHeightPx) * Steps);
        seen.Width = (int)(blob.Width * Steps);
        seen.Bottom = (int)(blob.Bottom * Steps);
        return true;
    }
}
