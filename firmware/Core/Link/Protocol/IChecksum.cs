namespace BioTrack.Core.Link.Protocol;

/// <summary>
/// The CRC-32 of zlib and Ethernet. Interpreted, it would cost 40 units a byte, so each end brings a native one.
/// </summary>
internal interface IChecksum
{
    /// <param name="count">At least 1.</param>
    int Of(byte[] bytes, int offset, int count);
}
