namespace BioTrack.Media;

/// <summary>One frame of a recording.</summary>
/// <param name="Number">Counted from 0, skipped frames included.</param>
/// <param name="TimeS">The time since frame 0, by the video's time stamps. Image files have none.</param>
/// <param name="Image">The caller's to keep or draw on. Null where the frame is damaged or missing.</param>
internal readonly record struct VideoFrame(int Number, double? TimeS, RgbImage? Image);
