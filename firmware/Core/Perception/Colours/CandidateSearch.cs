using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>A place worth the fovea's time, and the size of the target if it is there. Lengths are in pixels.</summary>
internal sealed class Candidate
{
    public float Column, Row, Width, Height;

    /// <summary>Whether its colour is so pure that it would pass for the target without a closer look.</summary>
    public bool IsClear;
}

/// <summary>
/// Names one candidate a frame. The band finds patches of a colour, attention ranks them, and a quick measure of each
/// one's outline weeds out those that could only be a wall or a floor.
/// </summary>
internal sealed class CandidateSearch(CameraModel camera, Appearance look, Attention attention)
{
    private const int MostOutlines = 2;

    /// <summary>The band found a rise over the pixel this far to the left, so that one is background.</summary>
    private const int BackgroundPx = 8;

    /// <summary>One of two colours covers about half of the target's height.</summary>
    private const float TwoColourHeight = 1.7f;

    /// <summary>
    /// No target is this many times as large as the row of its lower edge allows, give or take some pixels.
    /// </summary>
    private const float MostSizeRatio = 2.2f, SlackPx = 3, HorizonSigmas = 2;

    private const int ClearContrast = 160;

    private const float InhibitionMarginPx = 3;

    public readonly Candidate Candidate = new();

    private readonly ColourBand _band = new();
    private readonly CameraModel _camera = camera;
    private readonly Appearance _look = look;
    private readonly Attention _attention = attention;
    private bool _secondsTurn;

    public void Reset()
    {
        _band.Reset();
        _secondsTurn = false;
    }

    /// <summary>False if there is no candidate.</summary>
    /// <param name="rows">How many of the band's rows to read.</param>
    /// <param name="heldColumn">The middle of a thing to leave out, which reaches so far to each side; or 0.</param>
    public bool Find(byte[] frame, VisionPrior prior, int rows, float heldColumn, float heldReachPx)
    {
        // Two colours take turns, since each direction stays in view for several frames.
        Colour colour = _look.HasSecond && (_secondsTurn = !_secondsTurn) ? _look.Second : _look.First;
        if (!_band.Scan(frame, colour, (int)prior.HorizonRow, rows, _look.HasSecond ? 1 : 0)) return false;
        int[] scores = _band.Scores;
        _attention.MaskInhibited(scores);
        if (heldReachPx > 0) Attention.Mask(scores, heldColumn, heldReachPx);
        for (int mask = 0; mask < prior.Masks; mask++)
            Attention.Mask(scores, prior.MaskColumns[mask], prior.MaskReachPx[mask]);

        float agreementPx = (2 * prior.ColumnSigmaPx) + (prior.InverseDepth * _camera.TargetWidthPxM);
        for (int outline = 0; outline < MostOutlines; outline++)
        {
            int pair = Attention.Choose(scores, 0, prior.Column, agreementPx);
            if (pair < 0) return false;
            if (Outline(frame, colour, prior, 2 * pair, _band.Rows[pair], scores[pair])) return true;
            Inhibit();
            Attention.Mask(scores, Candidate.Column, (0.5f * Candidate.Width) + InhibitionMarginPx);
            scores[pair] = 0;
        }

        return false;
    }

    /// <summary>Leaves the last candidate out of the next few searches.</summary>
    public void Inhibit() => _attention.Inhibit(Candidate.Column, (0.5f * Candidate.Width) + InhibitionMarginPx);

    /// <summary>Measures a patch through one of its pixels. False if it is far too large for where it ends.</summary>
    private bool Outline(byte[] frame, Colour colour, VisionPrior prior, int column, int row, int inside)
    {
        int outside =
            column < BackgroundPx ? 0 : colour.Likeness(frame, (row * RowBytes) + (2 * (column - BackgroundPx)));
        if (outside > inside - (inside >> 2)) outside = inside - (inside >> 2);
        float left = colour.Reach(frame, column, row, -1, 0, 2, inside, outside);
        float right = colour.Reach(frame, column, row, 1, 0, 2, inside, outside);
        Candidate candidate = Candidate;
        candidate.Column = column + 0.5f + (0.5f * (right - left));
        candidate.Width = left + right;
        candidate.IsClear = inside - outside > ClearContrast;

        int middle = (int)Scalar.Clamp(candidate.Column, 0, Width - 1);
        float up = colour.Reach(frame, middle, row, 0, -1, 1, inside, outside);
        float down = colour.Reach(frame, middle, row, 0, 1, 1, inside, outside);
        float height = up + down, bottom = row + 0.5f + down;
        candidate.Row = bottom - (0.5f * height);

        CameraModel camera = _camera;
        float aspect = camera.TargetWidthPxM / camera.TargetHeightPxM;
        float wholeHeight = _look.HasSecond ? TwoColourHeight * height : height;
        candidate.Height = Scalar.Max(wholeHeight, candidate.Width / (TwoColourHeight * aspect));

        // An upper colour may end anywhere, so only its top's height above the horizon tells against it.
        float slack = SlackPx + (HorizonSigmas * prior.HorizonSigmaPx);
        float footBelow = bottom + (_look.HasSecond ? height : 0) - prior.HorizonRow + slack;
        float nearest = MostSizeRatio * footBelow / Scalar.Max(camera.TargetBottomPxM, 0.25f * camera.FloorPxM);
        return height < nearest * camera.TargetHeightPxM && candidate.Width < nearest * camera.TargetWidthPxM;
    }
}
