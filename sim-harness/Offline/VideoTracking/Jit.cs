using System.Runtime.CompilerServices;

namespace BioTrack.VideoTracking;

/// <summary>Hints for the compiler, for the loops in which a profile shows the time to go.</summary>
internal static class Jit
{
    /// <summary>
    /// Optimised from the first call. A short video is over before the runtime would get round to it.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
