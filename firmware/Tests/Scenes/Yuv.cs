using BioTrack.Core.Settings;

namespace BioTrack.Firmware.Tests.Scenes;

internal readonly record struct Yuv(float Y, float U = 128, float V = 128)
{
    /// <summary>The colour in three settings that follow each other, from its luma.</summary>
    public static Yuv Of(RobotSettings settings, int luma) =>
        new(settings.Values[luma], settings.Values[luma + 1], settings.Values[luma + 2]);

    /// <summary>The same surface in a fraction of the light.</summary>
    public Yuv Lit(float fraction) => new Yuv(0).Toward(this, fraction);

    public Yuv Toward(Yuv other, float fraction) =>
        new(float.Lerp(Y, other.Y, fraction), float.Lerp(U, other.U, fraction), float.Lerp(V, other.V, fraction));
}
