using System.Numerics;
using System.Runtime.CompilerServices;
using Response = BioTrack.VideoTracking.Boxes.MotionDetectors.Response;

namespace BioTrack.VideoTracking.Boxes.Particles;

/// <summary>
/// Equation 13 of Guo 2015: the detectors' outputs, scaled so that the strongest is κ pixels a frame.
/// </summary>
internal sealed class VelocityField
{
    /// <summary>κ. The paper sets it between 10 and 30 for each sequence.</summary>
    public const float FastestPixels = 20;

    private readonly Response[] near;
    private readonly float gain;

    /// <param name="responses">
    /// The whole frame's. Silent detectors are left out, so the equation's minimum is zero.
    /// </param>
    /// <param name="reach">The region that will be asked about.</param>
    public VelocityField(List<Response> responses, Box reach)
    {
        near = [.. responses.Where(response => Covers(reach, response))];
        gain = responses.Count == 0
            ? 0
            : FastestPixels / responses.Max(
                response => Math.Max(Math.Abs(response.Output.X), Math.Abs(response.Output.Y)));
    }

    /// <summary>
    /// Q(u, v) for a particle: that of a detector in its box, drawn with a chance that follows its output.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Vector2 Draw(Box box, Random random)
    {
        float total = 0;
        foreach (Response response in near) total += Covers(box, response) ? response.Output.Length() : 0;
        float left = total * random.NextSingle();
        foreach (Response response in near)
        {
            if (Covers(box, response) && (left -= response.Output.Length()) <= 0) return gain * response.Output;
        }

        return Vector2.Zero;
    }

    [MethodImpl(Jit.Inline)]
    private static bool Covers(Box box, Response response) =>
        Math.Abs(response.X - box.CentreX) * 2 <= box.Width && Math.Abs(response.Y - box.CentreY) * 2 <= box.Height;
}
