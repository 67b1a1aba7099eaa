using BioTrack.Simulator.World.Geometry;
using BioTrack.Simulator.World.Scenarios;

namespace BioTrack.Simulator.World.Rendering.Room;

/// <summary>
/// A blend of even light and a window's parallel light, seen from a robot with some heading. Brightness multiplies a
/// paint's sRGB levels.
/// </summary>
internal readonly struct Lighting
{
    // In even light an upright face is this bright, give or take the swing as it turns.
    private const float EvenSide = 0.88f, EvenSwing = 0.12f;

    // In window light alone: what reaches a shadow, and what a face that looks at the window gets on top of that.
    private const float Ambient = 0.3f, Direct = 0.86f;

    private static readonly Vector2 EvenDirection = new(0.6f, 0.8f);

    private readonly Vector2 _even;

    public Lighting(LightSpec spec, float heading)
    {
        (float rise, float run) = MathF.SinCos(float.DegreesToRadians(spec.ElevationDeg));
        Window = spec.Window;
        Toward = new Vector3(Planar.Direction(float.DegreesToRadians(spec.AzimuthDeg) - heading) * run, rise);
        Cast = new Vector2(Toward.X, Toward.Y) / -rise;
        _even = EvenDirection.Into(Planar.Direction(heading)) * EvenSwing;
    }

    /// <summary>The window's fraction of the light.</summary>
    public float Window { get; }

    /// <summary>The unit vector toward the window.</summary>
    public Vector3 Toward { get; }

    /// <summary>How far the shadow of a point falls from it, for each metre of its height.</summary>
    public Vector2 Cast { get; }

    /// <param name="lit">The fraction of the surface that no shadow falls on.</param>
    public float OnBody(Vector3 normal, float lit)
    {
        float even = EvenSide + (_even.X * normal.X) + (_even.Y * normal.Y) + (EvenSwing * normal.Z);
        return ((1 - Window) * even) + FromWindow(normal, lit);
    }

    /// <summary>Even light leaves the floor and the walls as bright as their paint.</summary>
    public float OnRoom(Vector3 normal, float lit) => 1 - Window + FromWindow(normal, lit);

    /// <summary>From 0 to 1: how much of the window an eye that looks along a unit vector sees mirrored.</summary>
    public float Highlight(Vector3 normal, Vector2 look)
    {
        var sight = new Vector3(look, 0);
        Vector3 mirrored = sight - (normal * (2 * Vector3.Dot(sight, normal)));

        // A window is tall, so only the direction across the floor must match closely.
        float match = MathF.Max(0, Vector3.Dot(mirrored, Toward) + (0.5f * Toward.Z * Toward.Z));
        match = MathF.Min(1, match * match);
        return match * match * match * match;
    }

    private float FromWindow(Vector3 normal, float lit) =>
        Window * (Ambient + (Direct * lit * MathF.Max(0, Vector3.Dot(normal, Toward))));
}
