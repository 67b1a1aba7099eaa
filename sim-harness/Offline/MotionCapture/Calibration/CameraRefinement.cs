using BioTrack.MotionCapture.Geometry;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>Levenberg–Marquardt on a camera's reprojection errors.</summary>
internal static class CameraRefinement
{
    /// <summary>The focal lengths and the principal point. Two more parameters are k1 and k2.</summary>
    public const int PinholeParameters = 4;

    private const int PoseParameters = 6, RadialParameters = 2;
    private const int MaxIterations = 300;

    /// <param name="lens">Where the lens starts, if not from the matrix of <paramref name="start"/>.</param>
    /// <param name="lensParameters">How many are fitted. The pose always is.</param>
    /// <param name="priors">Further errors to keep small, on the scale of a pixel.</param>
    public static CalibratedCamera Refine(
        CalibratedCamera start,
        LensModel? lens,
        List<MeasuredPoint> points,
        int lensParameters,
        Func<CalibratedCamera, double[]> priors)
    {
        (LensModel fromMatrix, Mat3 axes) = Decompose(start.Matrix);
        lens ??= fromMatrix;
        double range = points.Average(point => (point.Position - start.Centre).Length);
        Vector<double> wanted = Flatten(points.Select(point => point.Pixel), new double[priors(start).Length]);
        IObjectiveModel model =
            ObjectiveFunction.NonlinearModel((values, _) => Predict(Changed(values)), wanted, wanted);
        return Changed(new LevenbergMarquardtMinimizer(maximumIterations: MaxIterations)
            .FindMinimum(model, CreateVector.Dense(PoseParameters + lensParameters, 1.0)).MinimizingPoint);

        Vector<double> Predict(CalibratedCamera camera) =>
            Flatten(points.Select(point => camera.ProjectDistorted(point.Position)), priors(camera));

        // Each parameter is 1 plus a change without a unit, since the minimiser scales its steps by their values.
        CalibratedCamera Changed(Vector<double> values)
        {
            double[] d = [.. values.Select(value => value - 1), .. new double[PinholeParameters + RadialParameters]];
            return CalibratedCamera.FromPose(
                start.Name, start.Width, start.Height,
                start.Centre + new Vec3(d[0], d[1], d[2]) * range,
                Rotation(new Vec3(d[3], d[4], d[5])) * axes,
                lens with
                {
                    FocalU = lens.FocalU * (1 + d[6]),
                    FocalV = lens.FocalV * (1 + d[7]),
                    Centre = new Pixel(lens.Centre.U + d[8] * lens.FocalU, lens.Centre.V + d[9] * lens.FocalV),
                    K1 = lens.K1 + d[10],
                    K2 = lens.K2 + d[11],
                });
        }
    }

    // RQ decomposition by Gram–Schmidt from the last row. A left-handed arena gives mirrored axes, which serve too.
    private static (LensModel Lens, Mat3 Axes) Decompose(Mat3 matrix)
    {
        Mat3 m = matrix * (1 / matrix.Z.Length);
        var centre = new Pixel(m.X.Dot(m.Z), m.Y.Dot(m.Z));
        Vec3 down = m.Y - m.Z * centre.V;
        Vec3 right = m.X - m.Z * centre.U - down.Unit * m.X.Dot(down.Unit);
        return (new LensModel(right.Length, down.Length, centre), new Mat3(right.Unit, down.Unit, m.Z));
    }

    // Cayley's form: an exact rotation for any vector, and smooth at zero.
    private static Mat3 Rotation(Vec3 w)
    {
        var cross = Mat3.CrossProduct(w);
        return (Mat3.Identity - cross).Inverse * (Mat3.Identity + cross);
    }

    private static Vector<double> Flatten(IEnumerable<Pixel> pixels, double[] more) =>
        CreateVector.DenseOfEnumerable(pixels.SelectMany(pixel => (double[])[pixel.U, pixel.V]).Concat(more));
}
