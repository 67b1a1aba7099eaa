namespace BioTrack.Simulator.Chases;

internal enum FailureCause { NeverFound, Lost, WrongTarget, Stuck }

internal static class FailureCauses
{
    public static string InWords(this FailureCause cause) => cause switch
    {
        FailureCause.NeverFound => "never found",
        FailureCause.Lost => "lost",
        FailureCause.WrongTarget => "wrong target",
        _ => "stuck",
    };
}
