using BioTrack.Files;
using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Calibration;

/// <summary>The cameras of an arena, checked to be fit for tracking.</summary>
internal sealed class CameraRig
{
    public const int MaxCameras = 64;
    public const double DefaultMinEccentricity = 1.4;

    // The volume spanned by a matrix's unit rows is about the squared cosine of the angle off the optical axis.
    private const double SingularVolume = 1e-6;
    private const double SamePlaceMetres = 1e-4;

    /// <param name="source">The file to blame for a fault.</param>
    public CameraRig(
        string source, IReadOnlyList<CalibratedCamera> cameras, double minEccentricity = DefaultMinEccentricity)
    {
        (Source, Cameras, MinEccentricity) = (source, cameras, minEccentricity);
        if (cameras.Count is 0 or > MaxCameras)
            throw Fault($"has {cameras.Count} cameras; a rig has 1 to {MaxCameras}.");
        if (cameras.CountBy(camera => camera.Name).FirstOrDefault(name => name.Value > 1).Key is string twice)
            throw Fault($"has two cameras named '{twice}'.");
        foreach (CalibratedCamera camera in cameras) Check(camera);
    }

    public string Source { get; }
    public IReadOnlyList<CalibratedCamera> Cameras { get; }

    /// <summary>A rounder feature than this says nothing about the body's axis.</summary>
    public double MinEccentricity { get; }

    public string Names => string.Join(", ", Cameras.Select(camera => camera.Name));

    /// <summary>Braid writes the hyphens of a name as underscores in places, and people change letter case.</summary>
    public static bool IsSameName(string a, string b) =>
        a.Replace('-', '_').Equals(b.Replace('-', '_'), StringComparison.OrdinalIgnoreCase);

    public CalibratedCamera? Find(string name) => Cameras.FirstOrDefault(camera => camera.Name == name)
        ?? Cameras.FirstOrDefault(camera => IsSameName(camera.Name, name));

    public CameraRig With(IEnumerable<CalibratedCamera> cameras) => new(Source, [.. cameras], MinEccentricity);

    /// <summary>Refuses cameras that cannot place a point in space or, given a height, on that plane.</summary>
    public void RequireDepth(double? planeHeight)
    {
        if (planeHeight is double z)
        {
            if (Cameras.FirstOrDefault(camera => Math.Abs(camera.Centre.Z - z) < SamePlaceMetres) is { } edgeOn)
                throw Fault($"is degenerate: camera '{edgeOn.Name}' lies in the plane z = {z} and sees it edge on.");
        }
        else if (Cameras.All(camera => (camera.Centre - Cameras[0].Centre).Length < SamePlaceMetres))
        {
            throw Fault("is degenerate: all its cameras are at one place, so their rays give no depth.");
        }
    }

    private void Check(CalibratedCamera camera)
    {
        Mat3 m = camera.Matrix;
        if (!(Math.Abs(new Mat3(m.X.Unit, m.Y.Unit, m.Z.Unit).Determinant) > SingularVolume))
            throw Fault($"the matrix of camera '{camera.Name}' is singular: it describes no pinhole camera.");
        if (camera.Lens.Undistort(new Pixel(camera.Width / 2.0, camera.Height / 2.0)) is null)
            throw Fault($"the lens of camera '{camera.Name}' is degenerate: no ray reaches the middle of its image.");
    }

    private InputException Fault(string cause) => new($"{Source}: {cause}");
}
