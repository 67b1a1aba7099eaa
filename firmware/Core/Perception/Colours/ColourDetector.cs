using BioTrack.Core.Common;

namespace BioTrack.Core.Perception.Colours;

/// <summary>Finds a target by its colours: the band names candidates, and the fovea turns on the best.</summary>
internal sealed class ColourDetector(CameraModel camera, Appearance look, Fovea fovea, Attention attention)
{
    private readonly ColourBand _band = new(camera, look);
    private readonly Fovea _fovea = fovea;
    private readonly Attention _attention = attention;
    private int _column;

    /// <summary>Looks at the candidate that best agrees with the estimate. False if there is none.</summary>
    public bool Find(byte[] frame, VisionPrior prior) =>
        _band.Scan(frame) && LookAtBest(frame, prior, prior.Column, prior.SpreadPx);

    /// <summary>Looks at a candidate that the fovea does not hold, straight ahead first. False with none.</summary>
    public bool FindAnother(byte[] frame, VisionPrior prior)
    {
        float column = _fovea.Column, reachPx = (0.8f * _fovea.WidthPx) + 3;
        if (!_band.Scan(frame)) return false;
        Attention.Mask(_band.Contrasts, column, reachPx);
        if (!LookAtBest(frame, prior, CameraModel.Middle, CameraModel.Middle / 2)) return false;
        PassOver();
        return Scalar.Abs(_fovea.Column - column) >= reachPx;
    }

    /// <summary>Leaves the last candidate out of the next few searches.</summary>
    public void PassOver() => _attention.PassOver(_column);

    private bool LookAtBest(byte[] frame, VisionPrior prior, float expectedPx, float spreadPx)
    {
        int[] contrasts = _band.Contrasts;
        for (int index = 0; index < prior.Ignored; index++)
            Attention.Mask(contrasts, prior.IgnoredColumns[index], prior.IgnoredReachPx[index]);
        int pair = _attention.Choose(contrasts, 0, expectedPx, spreadPx);
        if (pair < 0) return false;

        int first = pair, last = pair, half = contrasts[pair] / 2;
        while (first > 0 && contrasts[first - 1] > half) first--;
        while (last < ColourBand.Pairs - 1 && contrasts[last + 1] > half) last++;
        _fovea.Look(frame, first + last + 1, _band.HeightAt(frame, pair));
        _column = (2 * pair) + 1;
        return true;
    }
}
