using BioTrack.Core.Common;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// Judges a track by its λ over time. Noise and clutter pass for the target now and then, but not frame after frame.
/// Each false track raises the λ that the next one needs, which holds the rate of false alarms down in any room.
/// </summary>
internal sealed class TrackQuality(RobotSettings settings)
{
    /// <summary>λ is averaged over this long.</summary>
    private const float AverageMs = 250;

    /// <summary>From this λ in percent one sighting is convincing, and a track is good once it has held it this long.</summary>
    private const int GoodPercent = 70, GoodForMs = 300;

    /// <summary>A track that was never good fails below this fraction of the λ that it needed to begin.</summary>
    private const float FailsBelow = 0.9f;

    /// <summary>What a false track adds to the λ needed, up to the second. It wears off by the third each second.</summary>
    private const float Raise = 7, MostRaise = 25, DecayPerS = 1.2f;

    private readonly int[] _settings = settings.Values;
    private float _average, _raise;
    private int _goodMs;

    public bool IsGood => _average >= GoodPercent;

    public bool HasFailed => _goodMs < GoodForMs && _average < FailsBelow * _settings[Setting.AcceptPercent];

    public static bool IsConvincing(int resemblance) => resemblance >= GoodPercent;

    public void Reset() => _average = _raise = _goodMs = 0;

    public void Age(int elapsedMs) => _raise = Scalar.Max(_raise - (DecayPerS * elapsedMs / 1000), 0);

    public bool IsEnoughToBegin(int resemblance) => resemblance >= _settings[Setting.AcceptPercent] + _raise;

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

    public void NoteFalseTrack() => _raise = Scalar.Min(_raise + Raise, MostRaise);
}
