using static BioTrack.Core.Common.Mode;
using static BioTrack.Core.Modes.ModeEvent;
using Mode = BioTrack.Core.Common.Mode;

namespace BioTrack.Core.Modes;

/// <summary>The table of mode changes. Arming, steering by hand and stopping set the mode from outside it.</summary>
internal static class ModeTransitions
{
    /// <param name="interrupted">The mode that the present pursuit began in.</param>
    public static Mode Next(Mode mode, ModeEvent happened, Mode interrupted) => happened switch
    {
        _ when mode is Idle or Manual => mode,
        Stalled => BackOff,
        Sighted when mode is Search or Recover or Encircle => Pursue,
        Dismissed when mode is Pursue or Captured => interrupted,
        Reached when mode is Pursue => Captured,
        Escaped when mode is Captured => Pursue,
        Hidden when mode is Pursue => Recover,
        OccluderChosen when mode is Search or Recover => Encircle,
        Finished => Search,
        _ => mode,
    };
}
