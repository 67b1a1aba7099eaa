namespace BioTrack.Core.Telemetry;

/// <summary>The bits of <see cref="Field.Orders"/>. A replay gives them again, lowest bit first.</summary>
internal static class Orders
{
    public const int Armed = 1, Steered = 2, Stopped = 4;
}
