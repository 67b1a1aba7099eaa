using System.Numerics;
using BioTrack.Media;
using BioTrack.MotionCapture.Geometry;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Geometry;
using Backdrop = BioTrack.Simulator.World.Rendering.Backdrop;
using Texture = BioTrack.Simulator.World.Rendering.Texture;
using Yuv = BioTrack.Simulator.World.Rendering.Yuv;

namespace BioTrack.MotionCapture.Simulation;

/// <summary>
/// What a camera above the simulated arena records, through its lens and with true occlusion. The floor and the boxes
/// are traced once, and each frame only the pixels round what moves.
/// </summary>
internal sealed class OverheadRenderer
{
    private const int NoiseOffsets = 1 << 16;

    private static readonly Vector3 Surroundings = new(70);

    // A rotated grid, so that an edge in any direction gets four shades.
    private static readonly Pixel[] Samples =
        [new(-0.375, -0.125), new(0.125, -0.375), new(0.375, 0.125), new(-0.125, 0.375)];

    private readonly CalibratedCamera camera;
    private readonly Simulator.World.Simulation world;
    private readonly Texture floor;
    private readonly Vector2 floorTurn;
    private readonly UprightSolid[] fixedSolids;
    private readonly byte[] empty;
    private readonly float[] noise;
    private readonly SeededRandom random;

    public OverheadRenderer(CalibratedCamera camera, Simulator.World.Simulation world)
    {
        (this.camera, this.world, random) = (camera, world, new SeededRandom(world.Seed, camera.Name));
        (floor, floorTurn) =
            (world.Backdrop.Floor(world.Scenario.ArenaSizeM), Planar.Direction(Backdrop.Turn(world.Seed)));
        fixedSolids = [.. world.Bodies.Where(body => body.IsFixed).Select(UprightSolid.Of)];
        empty = new byte[3 * camera.Width * camera.Height];
        noise = [.. Enumerable.Range(0, NoiseOffsets + 3 * camera.Width)
            .Select(_ => random.Normal() * world.Scenario.Camera.Noise)];
        for (int v = 0; v < camera.Height; v++)
            for (int u = 0; u < camera.Width; u++) Put(empty, u, v, Trace(new Pixel(u, v), []));
        foreach (UprightSolid solid in fixedSolids) Draw(empty, solid, fixedSolids);
    }

    public RgbImage TakeEmpty() => Expose([], light: 1);

    /// <param name="light">The brightness, as a fraction of the usual.</param>
    public RgbImage Take(float light) =>
        Expose([UprightSolid.Of(world.Robot), .. world.Bodies.Where(body => !body.IsFixed).Select(UprightSolid.Of)],
            light);

    private RgbImage Expose(UprightSolid[] moving, float light)
    {
        var image = new RgbImage(camera.Width, camera.Height);
        empty.CopyTo(image.Pixels, 0);
        foreach (UprightSolid solid in moving) Draw(image.Pixels, solid, [.. moving, .. fixedSolids]);
        for (int v = 0; v < camera.Height; v++)
        {
            Span<byte> row = image.Pixels.AsSpan(3 * camera.Width * v, 3 * camera.Width);
            ReadOnlySpan<float> rowNoise = noise.AsSpan(random.Below(NoiseOffsets), row.Length);
            for (int at = 0; at < row.Length; at++)
                row[at] =
                    (byte)Math.Clamp(float.ConvertToIntegerNative<int>(row[at] * light + rowNoise[at] + 0.5f), 0, 255);
        }

        return image;
    }

    private void Draw(byte[] picture, UprightSolid solid, UprightSolid[] all)
    {
        Pixel[] outline = [.. solid.Corners.Select(camera.ProjectDistorted)];
        foreach (int v in Between(outline.Select(corner => corner.V), camera.Height))
        {
            foreach (int u in Between(outline.Select(corner => corner.U), camera.Width))
            {
                Vector3 sum = default;
                foreach (Pixel sample in Samples) sum += Trace(new Pixel(u + sample.U, v + sample.V), all);
                Put(picture, u, v, sum / Samples.Length);
            }
        }

        static IEnumerable<int> Between(IEnumerable<double> corners, int side)
        {
            (int first, int last) =
                ((int)Math.Clamp(corners.Min() - 2, 0, side), (int)Math.Clamp(corners.Max() + 3, 0, side));
            return Enumerable.Range(first, last - first);
        }
    }

    private Vector3 Trace(Pixel recorded, UprightSolid[] solids)
    {
        if (camera.Lens.Undistort(recorded) is not Pixel ideal || camera.RayThrough(ideal) is not { Z: < 0 } ray)
            return Surroundings;
        var slant = new Vector2((float)(ray.X / -ray.Z), (float)(ray.Y / -ray.Z));
        Vector2 onFloor = new Vector2((float)camera.Centre.X, (float)camera.Centre.Y) + slant * (float)camera.Centre.Z;
        (float HeightM, Vector3 Colour) top = (0, FloorAt(onFloor));
        foreach (UprightSolid solid in solids)
            if (solid.Intersect(onFloor, slant) is { } met && met.HeightM > top.HeightM) top = met;
        return top.Colour;
    }

    private Vector3 FloorAt(Vector2 place)
    {
        float sizeM = world.Scenario.ArenaSizeM;
        if (MathF.Max(MathF.Abs(place.X), MathF.Abs(place.Y)) > sizeM / 2) return Surroundings;
        Vector2 texel =
            place.Into(floorTurn) * Backdrop.FloorTexelsPerMetre(sizeM) + new Vector2(Backdrop.FloorTexels / 2);
        Paint paint = Yuv.ToPaint(floor.Sample(texel.X, texel.Y));
        return new Vector3(paint.Red, paint.Green, paint.Blue);
    }

    private void Put(byte[] picture, int u, int v, Vector3 colour)
    {
        for (int channel = 0; channel < 3; channel++)
            picture[3 * (v * camera.Width + u) + channel] = (byte)(colour[channel] + 0.5f);
    }
}
