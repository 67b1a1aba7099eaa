using System.Collections.Concurrent;
using BioTrack.Media;
using BioTrack.Simulator.World.Geometry;

namespace BioTrack.Simulator.World.Rendering;

/// <summary>
/// A 360° picture projected onto the walls and the floor from the arena's centre, at the camera's height. It is baked
/// once and shared by any number of simulations, each of which turns it by an angle of its own.
/// </summary>
internal sealed class Backdrop
{
    /// <summary>Texels round the horizon: nearly two to a camera pixel.</summary>
    public const int Around = 1024;

    public const float TexelsPerRadian = Around / MathF.Tau;

    /// <summary>Where the horizon lies along X of <see cref="Walls"/>.</summary>
    public const int HorizonTexel = 64;

    public const int FloorTexels = 1024;

    private const int GeneratedKinds = 4;

    private static readonly Lazy<Backdrop>[] Generations =
    [
        .. Enumerable.Range(0, GeneratedKinds)
            .Select(kind => new Lazy<Backdrop>(() => new Backdrop(ClutterPainter.Paint(kind), null))),
    ];

    // X runs down from the zenith and Y clockwise round the horizon.
    private readonly Texture _sphere;
    private readonly ConcurrentDictionary<float, Lazy<Texture>> _floors = new();

    public Backdrop(RgbImage panorama, string? path)
    {
        Path = path;
        _sphere = new Texture(Around / 2, Around, (down, round) => Mean(panorama, round, down));
        Walls = new Texture(Around / 2, Around, (up, round) => Toward(
            (round + 0.5f) / TexelsPerRadian, MathF.Atan((up + 0.5f - HorizonTexel) / TexelsPerRadian)));
    }

    /// <summary>The photograph's file, or null for a generated picture.</summary>
    public string? Path { get; }

    /// <summary>X is the tangent of the elevation and Y the azimuth, so a frame's column is a straight run.</summary>
    public Texture Walls { get; }

    public static Backdrop Generated(int seed) => Generations[(uint)seed % GeneratedKinds].Value;

    public static Backdrop Load(string path) => new(ImageFile.Read(path), path);

    /// <summary>The seeded angle by which a simulation turns its backdrop.</summary>
    public static float Turn(int seed) => new SeededRandom(seed, "backdrop").Angle();

    /// <summary>The floor texture spans the arena's diagonal, so it covers the arena however it is turned.</summary>
    public static float FloorTexelsPerMetre(float arenaSizeM) => FloorTexels / (arenaSizeM * MathF.Sqrt(2));

    /// <summary>The floor from above, with the arena's centre in the middle.</summary>
    public Texture Floor(float arenaSizeM) => _floors.GetOrAdd(arenaSizeM, size => new Lazy<Texture>(() =>
        new Texture(FloorTexels, FloorTexels, (x, y) =>
        {
            Vector2 fromMiddle = new Vector2(x + 0.5f, y + 0.5f) - new Vector2(FloorTexels / 2);
            Vector2 place = fromMiddle / FloorTexelsPerMetre(size);
            return Toward(place.Angle(), -MathF.Atan(Lens.HeightM / place.Length()));
        }))).Value;

    private Vector4 Toward(float azimuth, float elevation) =>
        _sphere.Sample(((MathF.PI / 2) - elevation) * TexelsPerRadian, -azimuth * TexelsPerRadian);

    /// <summary>The mean of the photograph's pixels that fall on one texel of the sphere.</summary>
    private static Vector4 Mean(RgbImage image, int round, int down)
    {
        static (int From, int To) Span(long texel, int texels, int pixels)
        {
            long from = texel * pixels / texels;
            return ((int)from, (int)Math.Max((texel + 1) * pixels / texels, from + 1));
        }

        (int left, int right) = Span(round, Around, image.Width);
        (int top, int bottom) = Span(down, Around / 2, image.Height);
        Vector3 sum = Vector3.Zero;
        for (int y = top; y < bottom; y++)
            for (int at = 3 * ((y * image.Width) + left); at < 3 * ((y * image.Width) + right); at += 3)
                sum += new Vector3(image.Pixels[at], image.Pixels[at + 1], image.Pixels[at + 2]);
        sum /= (right - left) * (bottom - top);
        return Yuv.From(sum.X, sum.Y, sum.Z);
    }
}
