using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace BioTrack.MotionCapture.Geometry;

/// <summary>A 3 × 3 matrix by rows. It is a value, so that the filter's inner loop allocates nothing.</summary>
internal readonly record struct Mat3(Vec3 X, Vec3 Y, Vec3 Z)
{
    public static Mat3 Identity => Diagonal(1, 1, 1);

    public double Trace => X.X + Y.Y + Z.Z;
    public double Determinant => X.Dot(Y.Cross(Z));
    public Mat3 Transposed => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));
    public Mat3 Inverse => new Mat3(Y.Cross(Z), Z.Cross(X), X.Cross(Y)).Transposed * (1 / Determinant);

    /// <summary>Rounding makes a covariance lopsided, and a filter would amplify that.</summary>
    public Mat3 Symmetric => (this + Transposed) * 0.5;

    public static Mat3 Diagonal(double x, double y, double z) => new(new(x, 0, 0), new(0, y, 0), new(0, 0, z));

    public static Mat3 Outer(Vec3 a, Vec3 b) => new(b * a.X, b * a.Y, b * a.Z);

    /// <summary>The matrix that takes v to w × v.</summary>
    public static Mat3 CrossProduct(Vec3 w) => new(new(0, -w.Z, w.Y), new(w.Z, 0, -w.X), new(-w.Y, w.X, 0));

    public static Mat3 operator +(in Mat3 a, in Mat3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
    public static Mat3 operator -(in Mat3 a, in Mat3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
    public static Mat3 operator *(in Mat3 a, double k) => new(a.X * k, a.Y * k, a.Z * k);
    public static Vec3 operator *(in Mat3 a, Vec3 v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));
    public static Vec3 operator *(Vec3 row, in Mat3 b) => b.X * row.X + b.Y * row.Y + b.Z * row.Z;
    public static Mat3 operator *(in Mat3 a, in Mat3 b) => new(a.X * b, a.Y * b, a.Z * b);

    /// <summary>The eigenvalues of a symmetric matrix in rising order, and the eigenvector of the least.</summary>
    public (double Least, double Middle, double Greatest, Vec3 LeastAxis) Eigen()
    {
        Evd<double> evd = CreateMatrix
            .DenseOfRowArrays<double>([X.X, X.Y, X.Z], [Y.X, Y.Y, Y.Z], [Z.X, Z.Y, Z.Z])
            .Evd(Symmetricity.Symmetric);
        Vector<double> axis = evd.EigenVectors.Column(0);
        return (evd.D[0, 0], evd.D[1, 1], evd.D[2, 2], new Vec3(axis[0], axis[1], axis[2]));
    }
}
