namespace BioTrack.MotionCapture.Geometry;

/// <summary>
/// Brown's model of distortion, as flydra and OpenCV use it. Its focal lengths and centre only normalise pixels: they
/// need not be those of the camera's matrix.
/// </summary>
internal sealed record LensModel(double FocalU, double FocalV, Pixel Centre)
{
    private const int NewtonSteps = 30;
    private const double Converged = 1e-10;

    public double K1 { get; init; }
    public double K2 { get; init; }
    public double K3 { get; init; }
    public double P1 { get; init; }
    public double P2 { get; init; }
    public double Skew { get; init; }

    /// <summary>The camera matrix K.</summary>
    public Mat3 Intrinsics => new(new(FocalU, Skew * FocalU, Centre.U), new(0, FocalV, Centre.V), Vec3.Up);

    public bool IsDistortionFree => K1 == 0 && K2 == 0 && K3 == 0 && P1 == 0 && P2 == 0;

    /// <summary>Where the sensor records what a pinhole would put at <paramref name="ideal"/>.</summary>
    public Pixel Distort(Pixel ideal) => IsDistortionFree ? ideal : ToPixel(DistortNormalised(Normalise(ideal)));

    /// <summary>Null where no ray lands: a fitted polynomial may fold back before the corners of the image.</summary>
    public Pixel? Undistort(Pixel recorded)
    {
        if (IsDistortionFree) return recorded;
        (double X, double Y) target = Normalise(recorded);
        (double x, double y) = target;
        for (int step = 0; step < NewtonSteps; step++)
        {
            (double distortedX, double distortedY) = DistortNormalised((x, y));
            (double residualX, double residualY) = (target.X - distortedX, target.Y - distortedY);
            (double xx, double xy, double yy) = Jacobian(x, y);
            double determinant = xx * yy - xy * xy;
            if (!(determinant > 0 && xx > 0)) return null;
            if (Math.Abs(residualX) + Math.Abs(residualY) < Converged) return ToPixel((x, y));
            x += (yy * residualX - xy * residualY) / determinant;
            y += (xx * residualY - xy * residualX) / determinant;
        }

        return null;
    }

    /// <summary>The most that undistorting enlarges a small error at this place; at least 1.</summary>
    public double ErrorMagnification(Pixel ideal)
    {
        (double x, double y) = Normalise(ideal);
        (double xx, double xy, double yy) = Jacobian(x, y);
        double leastEigenvalue = (xx + yy - double.Hypot(xx - yy, 2 * xy)) / 2;
        return Math.Max(1, 1 / leastEigenvalue);
    }

    private (double X, double Y) DistortNormalised((double X, double Y) ideal)
    {
        (double x, double y) = ideal;
        double r2 = x * x + y * y;
        double radial = Radial(r2);
        return (x * radial + 2 * P1 * x * y + P2 * (r2 + 2 * x * x),
                y * radial + 2 * P2 * x * y + P1 * (r2 + 2 * y * y));
    }

    // Of Bend. It is symmetric.
    private (double XX, double XY, double YY) Jacobian(double x, double y)
    {
        double r2 = x * x + y * y;
        double radial = Radial(r2);
        double growth = 2 * (K1 + r2 * (2 * K2 + r2 * 3 * K3));
        return (radial + growth * x * x + 2 * P1 * y + 6 * P2 * x,
                growth * x * y + 2 * P1 * x + 2 * P2 * y,
                radial + growth * y * y + 2 * P2 * x + 6 * P1 * y);
    }

    private double Radial(double r2) => 1 + r2 * (K1 + r2 * (K2 + r2 * K3));

    private (double X, double Y) Normalise(Pixel pixel)
    {
        double y = (pixel.V - Centre.V) / FocalV;
        return ((pixel.U - Centre.U) / FocalU - Skew * y, y);
    }

    private Pixel ToPixel((double X, double Y) p) =>
        new(FocalU * (p.X + Skew * p.Y) + Centre.U, FocalV * p.Y + Centre.V);
}
