using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// The target's one or two colours, taught or learned. As in Guo 2015, they follow what is seen but stay anchored to
/// the first sample, so a run of bad sightings cannot carry them off onto the background.
/// </summary>
internal sealed class Appearance
{
    /// <summary>
    /// The length of chroma from which hue can be trusted. A learned colour comes from two noisy pixels.
    /// </summary>
    private const int VividIfTaught = 14, VividIfLearned = 28;

    /// <summary>The most that a channel may stray from the anchor.</summary>
    private const int MostDrift = 14;

    /// <summary>A look learned from afar is mixed with background, so its anchor awaits some near sightings.</summary>
    private const int SightingsToSettle = 6;

    /// <summary>From this contrast in luma, such mixing matters.</summary>
    private const int StarkContrast = 12;

    private const int Channels = 3;

    public readonly Colour First = new(), Second = new();

    private readonly int[] _anchors = new int[2 * Channels];
    private int _taughtColours = -1, _unsettled, _lighterSign;
    private bool _hasSecond;

    /// <summary>Whether the colours come from the settings. If not, each motion detection teaches them anew.</summary>
    public bool IsTaught => _taughtColours > 0;

    public bool HasSecond => _hasSecond;

    public void Forget() => _taughtColours = -1;

    /// <summary>A learned look outlasts a change of settings.</summary>
    public void Configure(int[] settings)
    {
        if (_taughtColours == 0 && settings[Setting.TargetColours] == 0) return;
        _taughtColours = settings[Setting.TargetColours];
        _unsettled = _lighterSign = 0;
        Anchor(0, settings[Setting.LowerY], settings[Setting.LowerU], settings[Setting.LowerV]);
        Anchor(1, settings[Setting.UpperY], settings[Setting.UpperU], settings[Setting.UpperV]);

        // Half of any room is grey, so a grey part of a vivid target is left out.
        bool two = _taughtColours == 2;
        _hasSecond = two && First.IsVivid && Second.IsVivid;
        if (two && !First.IsVivid && Second.IsVivid) Anchor(0, Second.Y, Second.U, Second.V);
    }

    /// <summary>Takes a pixel's colour for the whole target, with the chroma's noise averaged over two rows.</summary>
    /// <param name="contrast">Its luma less that of the background.</param>
    public void Learn(byte[] frame, int at, int contrast)
    {
        int u = (at | 3) - 2, v = at | 3;
        _lighterSign = contrast > StarkContrast ? 1 : contrast < -StarkContrast ? -1 : 0;
        _unsettled = SightingsToSettle;
        Anchor(0, frame[at], (frame[u] + frame[u + RowBytes] + 1) >> 1, (frame[v] + frame[v + RowBytes] + 1) >> 1);
    }

    /// <summary>Moves a colour a quarter of the way to a pixel that has it.</summary>
    /// <param name="index">0 for the first colour and 1 for the second.</param>
    /// <param name="pure">Whether the target is near enough to cover that pixel wholly.</param>
    public void Follow(byte[] frame, int at, int index, bool pure)
    {
        if (!pure && _unsettled == 0) return;
        Colour colour = index == 0 ? First : Second;
        int anchor = index * Channels;
        int y = Toward(colour.Y, frame[at], _anchors[anchor]);
        int u = Toward(colour.U, frame[(at | 3) - 2], _anchors[anchor + 1]);
        int v = Toward(colour.V, frame[at | 3], _anchors[anchor + 2]);
        if (_unsettled == 0)
        {
            // The colour keeps its kind, however far it drifts.
            int square = ((u - Colour.Neutral) * (u - Colour.Neutral)) + ((v - Colour.Neutral) * (v - Colour.Neutral));
            if (!colour.IsVivid) colour.Set(y, u, v, byte.MaxValue);
            else if (square >= VividIfTaught * VividIfTaught) colour.Set(y, u, v, VividIfTaught);
            return;
        }

        if (pure && --_unsettled == 0) _lighterSign = 0;
        Anchor(index, y, u, v);
    }

    private void Anchor(int index, int y, int u, int v)
    {
        (index == 0 ? First : Second).Set(y, u, v, IsTaught ? VividIfTaught : VividIfLearned, _lighterSign);
        _anchors[index * Channels] = y;
        _anchors[(index * Channels) + 1] = u;
        _anchors[(index * Channels) + 2] = v;
    }

    private static int Toward(int level, int seen, int anchor)
    {
        level = ((3 * level) + seen + 2) >> 2;
        return level < anchor - MostDrift ? anchor - MostDrift
            : level > anchor + MostDrift ? anchor + MostDrift : level;
    }
}
