using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Bringup;

/// <summary>What a person saw when one wheel was ordered forwards.</summary>
internal enum ObservedMotion { Forwards, Backwards, OtherWheel, Nothing, Again }

/// <summary>The target in one snapshot, as a person marked and measured it.</summary>
/// <param name="Colours">A patch of it that holds its colours and no background.</param>
internal sealed record MarkedTarget(TargetPlacement Placement, Region Colours);

/// <summary>The person who stands by the robot during its bring-up.</summary>
internal interface IBuilder
{
    ObservedMotion WatchWheel(Side side);

    /// <summary>Returns once the builder has done as asked. False if they would rather skip the step.</summary>
    bool Prepare(string instruction);

    /// <summary>Shows a snapshot, and asks whether the floor is at its bottom.</summary>
    bool IsUpright(byte[] frame);

    /// <summary>Asks about the snapshot last shown. The robot's settings give the answers that it offers.</summary>
    MarkedTarget MarkTarget(int[] settings);

    /// <summary>Says why the answers cannot be right, and asks whether to start the step again.</summary>
    bool Retries(string problem);
}
