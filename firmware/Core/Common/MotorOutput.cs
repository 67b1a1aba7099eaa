namespace BioTrack.Core.Common;

/// <summary>The motors' duties, from -1000 to 1000.</summary>
internal sealed class MotorOutput
{
    public int LeftPermille, RightPermille;
}
