namespace BioTrack.Core.Reporting;

/// <summary>The bits of <see cref="Field.Orders"/>. Giving these orders again, lowest bit first, has the same effect.</summary>
internal static class Orders
{
    public const int Armed = 1, Steered = 2, Stopped = 4;
}
