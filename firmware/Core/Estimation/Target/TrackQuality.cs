using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// Judges a track by its λ over time. Noise and clutter pass for the target now and then, but not frame after frame.
/// </summary>
internal sealed class TrackQuality(RobotSettings settings)
{
    /// <summary>λ is averaged over this long.</summary>
    private const float AverageMs = 250;

    /// <summary>
    /// From this λ in percent one sighting is convincing, and a track is good once it has held it this long.
    /// </summary>
    private const int GoodPercent = 70, GoodForMs = 300;

    /// <summary>A track that was never good fails below this fraction of the λ that it needed to begin.</summary>
    private const float FailsBelow = 0.9f;

    private readonly int[] _settings = settings.Values;
    private float _average;
    private int _goodMs;

    public bool IsGood => _average >= GoodPercent;

    public bool HasFailed => _goodMs < GoodForMs && _average < FailsBelow * _settings[Setting.AcceptPercent];

    public static bool IsConvincing(int resemblance) => resemblance >= GoodPercent;

    public void Reset() => _average = _goodMs = 0;

    public void Begin(int resemblance)
    {
        _average = resemblance;
        _goodMs = 0;
    }

    /// <summary>Takes each look of the fovea at the track, whether it found anything or not.</summary>
    public void Update(int resemblance, int elapsedMs)
    {
        _average += (resemblance - _average) * elapsedMs / (AverageMs + elapsedMs);
        if (IsGood && _goodMs < GoodForMs) _goodMs += elapsedMs;
    }
}
