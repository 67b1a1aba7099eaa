using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>
/// What the lenses of phones and webcams are like. It settles what marks on a floor leave open, and gives way to
/// whatever they do tell.
/// </summary>
/// <param name="FocalRatio">The expected focal length, over the longer side of the image.</param>
internal sealed record LensPrior(int Width, int Height, double FocalRatio = LensPrior.UsualFocalRatio)
{
    /// <summary>A view that is 67° wide.</summary>
    public const double UsualFocalRatio = 0.75;

    // Standard deviations: of the logs of the focal length and of the pixel's aspect, of the principal point as a
    // fraction of the longer side, and of k1 and k2.
    private const double FocalSigma = 0.3, AspectSigma = 0.01, CentreSigma = 0.015, RadialSigma = 0.08;

    // How well a mark is measured and picked out, as a fraction of the longer side.
    private const double MarkSigma = 0.001;

    public LensModel Expected => new(FocalRatio * Side, FocalRatio * Side, new((Width - 1) / 2.0, (Height - 1) / 2.0));

    private int Side => Math.Max(Width, Height);

    /// <summary>The deviations, weighed to stand beside the marks' errors in pixels.</summary>
    public IEnumerable<double> Errors(LensModel lens) => Deviations(lens).Select(sigmas => sigmas * MarkSigma * Side);

    /// <summary>How far a lens is from the expected one, in sigmas.</summary>
    public double[] Deviations(LensModel lens) =>
    [
        Math.Log(Math.Abs(lens.FocalU / Expected.FocalU)) / FocalSigma,
        Math.Log(Math.Abs(lens.FocalV / lens.FocalU)) / AspectSigma,
        (lens.Centre.U - Expected.Centre.U) / (CentreSigma * Side),
        (lens.Centre.V - Expected.Centre.V) / (CentreSigma * Side),
        lens.K1 / RadialSigma,
        lens.K2 / RadialSigma,
    ];
}
