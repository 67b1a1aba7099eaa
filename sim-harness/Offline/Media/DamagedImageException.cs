using BioTrack.Files;

namespace BioTrack.Media;

/// <summary>A picture that cannot be decoded. A sequence skips it, but stops at any other fault.</summary>
internal sealed class DamagedImageException(string name, string cause = "the image is damaged or cut short")
    : InputException($"{name}: {cause}.");
