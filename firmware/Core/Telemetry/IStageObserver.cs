namespace BioTrack.Core.Telemetry;

/// <summary>The parts of a tick, in order.</summary>
internal enum Stage
{
    See,
    Estimate,
    Decide,
    Drive,
}

/// <summary>Lets a board time the stages, or a meter count them, while the core itself reads no clock.</summary>
internal interface IStageObserver
{
    void Finished(Stage stage);
}
