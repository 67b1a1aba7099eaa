namespace BioTrack.Core.Link.Protocol;

/// <summary>The robot's serial port. Neither call may wait.</summary>
internal interface ILine
{
    /// <summary>The size of the port's receive ring. A host keeps no more than this under way.</summary>
    int ReceiveRingBytes { get; }

    /// <summary>Takes up to <paramref name="most"/> of the bytes that have arrived, and returns how many.</summary>
    int Read(byte[] buffer, int offset, int most);

    /// <summary>Sends as many of the first <paramref name="count"/> bytes as fit at once, and says how many.</summary>
    int Write(byte[] bytes, int count);
}
