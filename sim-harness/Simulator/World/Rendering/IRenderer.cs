namespace BioTrack.Simulator.World.Rendering;

/// <summary>Draws what a pinhole sees, before noise.</summary>
internal interface IRenderer
{
    /// <summary>A square picture in <see cref="Yuv"/>, column after column. It is overwritten by the next.</summary>
    Vector4[] Draw(Chassis robot, Body[] bodies, long timeMs);
}
