using BioTrack.Core.Common;

namespace BioTrack.Core.Modes;

/// <summary>One mode. It reads the state estimate, writes the navigation goal, and says when it is over.</summary>
internal abstract class ModeController
{
    /// <summary>Called as the mode begins, but not when it goes on after a pursuit of a look-alike.</summary>
    public virtual void Enter(Mode from)
    {
    }

    public abstract ModeEvent Step(NavigationGoal goal);
}
