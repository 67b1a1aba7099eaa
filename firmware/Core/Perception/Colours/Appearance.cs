using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// The target's look: an upper and a lower colour, or one for both, taught or learned. As in Guo 2015, it follows what
/// is seen but stays anchored to the first sample, so a run of bad sightings cannot carry it off onto the background.
/// </summary>
internal sealed class Appearance
{
    /// <summary>The most that a channel may stray from the anchor.</summary>
    private const int Tether = 14;

    /// <summary>A look learned from afar is mixed with background, so its anchor awaits some near sightings.</summary>
    private const int SightingsToSettle = 6;

    /// <summary>From this contrast in luma, such mixing matters.</summary>
    private const int StarkContrast = 12;

    public readonly Colour Lower = new();
    public Colour Upper;

    /// <summary>Whether the colours come from the settings. If not, each motion detection teaches them anew.</summary>
    public bool Taught;

    public bool TwoColours;

    private readonly Colour _second = new(), _lowerAnchor = new(), _upperAnchor = new();
    private int _unsettled;

    public Appearance() => Upper = Lower;

    public void Configure(int[] settings)
    {
        Taught = settings[Setting.TargetColours] > 0;
        TwoColours = settings[Setting.TargetColours] == 2;
        Upper = TwoColours ? _second : Lower;
        Lower.Beyond = _unsettled = 0;
        Anchor(Lower, _lowerAnchor, settings[Setting.LowerY], settings[Setting.LowerU], settings[Setting.LowerV]);
        Anchor(_second, _upperAnchor, settings[Setting.UpperY], settings[Setting.UpperU], settings[Setting.UpperV]);
    }

    /// <summary>Takes a pixel's colour for the whole target, with the chroma's noise averaged over two rows.</summary>
    /// <param name="contrast">Its luma less that of the background.</param>
    public void Learn(byte[] frame, int at, int contrast)
    {
        int u = (at & ~3) + 1, v = at | 3;
        int meanU = (frame[u] + frame[u + RowBytes] + 1) >> 1, meanV = (frame[v] + frame[v + RowBytes] + 1) >> 1;
        Anchor(Lower, _lowerAnchor, frame[at], meanU, meanV);
        Lower.Beyond = contrast > StarkContrast ? 1 : contrast < -StarkContrast ? -1 : 0;
        _unsettled = SightingsToSettle;
    }

    /// <summary>Moves each colour a quarter of the way to a pixel that has it.</summary>
    /// <param name="pure">Whether the target is near enough to cover those pixels wholly.</param>
    public void Follow(byte[] frame, int upperAt, int lowerAt, bool pure)
    {
        if (!pure && _unsettled == 0) return;
        Follow(Lower, _lowerAnchor, frame, TwoColours ? lowerAt : upperAt);
        if (TwoColours) Follow(Upper, _upperAnchor, frame, upperAt);
        if (_unsettled == 0) return;
        _lowerAnchor.Set(Lower.Y, Lower.U, Lower.V);
        if (pure && --_unsettled == 0) Lower.Beyond = 0;
    }

    private static void Anchor(Colour colour, Colour anchor, int y, int u, int v)
    {
        colour.Set(y, u, v);
        anchor.Set(y, u, v);
    }

    private static void Follow(Colour colour, Colour anchor, byte[] frame, int at) => colour.Set(
        Toward(colour.Y, frame[at], anchor.Y),
        Toward(colour.U, frame[(at & ~3) + 1], anchor.U),
        Toward(colour.V, frame[at | 3], anchor.V));

    private static int Toward(int level, int seen, int anchor)
    {
        level = ((3 * level) + seen + 2) >> 2;
        return level < anchor - Tether ? anchor - Tether : level > anchor + Tether ? anchor + Tether : level;
    }
}
