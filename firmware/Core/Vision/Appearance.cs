using BioTrack.Core.Settings;
using static BioTrack.Core.Vision.FrameFormat;

namespace BioTrack.Core.Vision;

/// <summary>
/// The target's look: an upper and a lower colour, taught or learned. As in Guo 2015, it follows what is seen but
/// stays anchored to the first sample, so a run of bad sightings cannot carry it off onto the background.
/// </summary>
internal sealed class Appearance
{
    /// <summary>The most that a channel may stray from the first sample.</summary>
    private const int Tether = 16;

    public readonly Colour Lower = new(), Upper = new();

    /// <summary>Whether the colours come from the settings. Otherwise each motion detection teaches them anew.</summary>
    public bool Taught;

    public bool TwoColours;

    private readonly Colour _firstLower = new(), _firstUpper = new();
    private bool _settled;

    public void Configure(int[] settings)
    {
        Taught = settings[Setting.TargetColours] > 0;
        Start(settings[Setting.LowerY], settings[Setting.LowerU], settings[Setting.LowerV]);
        TwoColours = settings[Setting.TargetColours] == 2;
        if (!TwoColours) return;
        Upper.Set(settings[Setting.UpperY], settings[Setting.UpperU], settings[Setting.UpperV]);
        _firstUpper.Set(Upper.Y, Upper.U, Upper.V);
    }

    /// <summary>Takes a pixel's colour for the whole target, with the chroma's noise averaged over two rows.</summary>
    public void Learn(byte[] frame, int column, int row)
    {
        int at = (row * RowBytes) + (2 * column);
        int u = (at & ~3) + 1, v = at | 3;
        Start(frame[at], (frame[u] + frame[u + RowBytes] + 1) >> 1, (frame[v] + frame[v + RowBytes] + 1) >> 1);
    }

    /// <summary>Moves each colour a quarter of the way to a pixel that surely has it.</summary>
    public void Follow(byte[] frame, int upperAt, int lowerAt)
    {
        _settled = true;
        Follow(Upper, _firstUpper, frame, upperAt);
        Follow(Lower, _firstLower, frame, lowerAt);
    }

    /// <summary>A look learned from afar was mixed with the background, so until it shows pure its anchor moves too.</summary>
    public void Refine(byte[] frame, int at)
    {
        if (_settled) return;
        Follow(Lower, _firstLower, frame, at);
        Start(Lower.Y, Lower.U, Lower.V);
    }

    private void Start(int y, int u, int v)
    {
        _settled = false;
        Lower.Set(y, u, v);
        Upper.Set(y, u, v);
        _firstLower.Set(y, u, v);
        _firstUpper.Set(y, u, v);
    }

    private static void Follow(Colour colour, Colour first, byte[] frame, int at) => colour.Set(
        Toward(colour.Y, frame[at], first.Y),
        Toward(colour.U, frame[(at & ~3) + 1], first.U),
        Toward(colour.V, frame[at | 3], first.V));

    private static int Toward(int level, int seen, int first)
    {
        level = ((3 * level) + seen + 2) >> 2;
        return level < first - Tether ? first - Tether : level > first + Tether ? first + Tether : level;
    }
}
