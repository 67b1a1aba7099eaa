using BioTrack.MotionCapture.Geometry;
using MathNet.Numerics.LinearAlgebra;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>
/// Expresses another model of radial distortion by k1, k2 and k3, the terms that flydra's XML can hold.
/// </summary>
internal static class RadialPolynomial
{
    public const double MaxErrorPixels = 1;

    // Radii are in focal lengths; the last is 76° off the axis.
    private const double RadiusStep = 0.002, MaxRadius = 4;
    private const int Terms = 3;

    /// <summary>Null if they cannot match it all over the image.</summary>
    /// <param name="farCorner">The bottom right of the image.</param>
    /// <param name="distort">From a pinhole's radius to the recorded one.</param>
    public static LensModel? Fit(LensModel lens, Pixel farCorner, Func<double, double> distort)
    {
        double cornerRadius = double.Hypot(
            Math.Max(lens.Centre.U, farCorner.U - lens.Centre.U) / lens.FocalU,
            Math.Max(lens.Centre.V, farCorner.V - lens.Centre.V) / lens.FocalV);
        double[] radii = [.. Enumerable.Range(1, (int)(MaxRadius / RadiusStep)).Select(step => step * RadiusStep)
            .TakeWhile(radius => distort(radius) <= cornerRadius && distort(radius) > distort(radius - RadiusStep))];
        if (radii.Length < Terms) return null;

        Matrix<double> powers =
            CreateMatrix.Dense(radii.Length, Terms, (row, term) => Math.Pow(radii[row], 2 * term + 3));
        Vector<double> shifts = CreateVector.DenseOfEnumerable(radii.Select(radius => distort(radius) - radius));
        Vector<double> k = powers.QR().Solve(shifts);
        return (powers * k - shifts).AbsoluteMaximum() * Math.Max(lens.FocalU, lens.FocalV) <= MaxErrorPixels
            ? lens with { K1 = k[0], K2 = k[1], K3 = k[2] }
            : null;
    }
}
