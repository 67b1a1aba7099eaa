namespace BioTrack.Core.Link.Services;

/// <summary>Where settings and advisors outlast a power cut.</summary>
internal interface IStore
{
    /// <summary>Called only at rest, so it may take its time. False if nothing could be stored.</summary>
    bool Save(Robot robot);
}
