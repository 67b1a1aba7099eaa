namespace BioTrack.MotionCapture.Geometry;

/// <summary>A place in an image: right and down from the centre of the top left pixel.</summary>
internal readonly record struct Pixel(double U, double V)
{
    public double DistanceTo(Pixel other) => Math.Sqrt(SquaredDistanceTo(other));

    public double SquaredDistanceTo(Pixel other) => (U - other.U) * (U - other.U) + (V - other.V) * (V - other.V);
}
