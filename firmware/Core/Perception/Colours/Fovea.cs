using BioTrack.Core.Common;
using static BioTrack.Core.Common.FrameFormat;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// A small window, scaled to the target, in which mean shift finds it. The target stands on the floor, so its rows
/// follow from its size and only the column is searched. Each column is sampled once in each colour's band.
/// </summary>
internal sealed class Fovea(CameraModel camera, Appearance look)
{
    public const int Samples = 14;

    /// <summary>From this height, whole pixels have each colour.</summary>
    public const float PurePx = 5;

    private const int WidestStep = (Width - 1) / (Samples - 1), Shifts = 3;
    private const int One = 256;

    /// <summary>A likeness this little above the background is noise, and not worth working on.</summary>
    private const int Faint = 6;

    /// <summary>The middle of the lower colour, as a share of the height above the floor.</summary>
    private const float LowerMiddle = 0.275f;

    /// <summary>With one colour, a higher row stays on the target even when its size is overrated.</summary>
    private const float SafeMiddle = 0.43f;

    private const float SmallestPx = 1.5f, TallestPx = 2 * Height, WorthMeasuring = 0.15f;

    /// <summary>False holds the samples to the band's pairs of pixels, for a robot with its fovea off.</summary>
    public bool Fine = true;

    /// <summary>The target's middle and size in pixels, and λ from 0 to 1.</summary>
    public float Column, HeightPx, WidthPx, Resemblance;

    /// <summary>The window: its first column, the step between samples, and its rows.</summary>
    public int Left, Step, UpperRow, LowerRow;

    private readonly CameraModel _camera = camera;
    private readonly Appearance _look = look;
    private readonly TargetHeightEstimator _gauge = new(camera, look);
    private readonly int[] _upper = new int[Samples], _lower = new int[Samples], _weights = new int[Samples];
    private int _upperBackground, _lowerBackground;

    public void Look(byte[] frame, float column, float heightPx)
    {
        Place(column, heightPx);
        float start = (column - 0.5f - Left) / Step;
        _look.Upper.Sample(frame, (UpperRow * RowBytes) + (2 * Left), 2 * Step, _upper);
        _look.Lower.Sample(frame, (LowerRow * RowBytes) + (2 * Left), 2 * Step, _lower);
        if (!_look.TwoColours) Pool();
        _upperBackground = Background(_upper, start);
        _lowerBackground = Background(_lower, start);
        float halfWidth = HeightPx * _camera.Aspect * 0.5f / Step;
        float centre = Shift(BackProject(start), halfWidth + 0.75f);
        Column = Left + 0.5f + (centre * Step);
        Resemblance = Compare(centre, halfWidth);
        if (Resemblance >= WorthMeasuring) Measure(frame);
    }

    /// <summary>Lets the appearance follow the last sighting.</summary>
    public void Teach(byte[] frame)
    {
        int at = 2 * (int)Column;
        _look.Follow(frame, (UpperRow * RowBytes) + at, (LowerRow * RowBytes) + at, HeightPx >= PurePx);
    }

    private void Place(float column, float heightPx)
    {
        CameraModel camera = _camera;
        HeightPx = heightPx = Scalar.Max(heightPx, SmallestPx);
        int step = (int)((heightPx * camera.Aspect / 5) + 0.5f), finestStep = Fine ? 1 : 2;
        Step = step = step < finestStep ? finestStep : step > WidestStep ? WidestStep : step;
        int left = (int)(column - ((Samples - 1) * 0.5f * step)), lastLeft = Width - 1 - ((Samples - 1) * step);
        Left = left < 0 ? 0 : left > lastLeft ? lastLeft : left;
        int below = (int)(heightPx * (camera.FootShare - (_look.TwoColours ? LowerMiddle : SafeMiddle)));
        int lowest = Height - 1 - camera.HorizonRow;
        LowerRow = camera.HorizonRow + (below < 1 ? 1 : below > lowest ? lowest : below);
        UpperRow = _look.TwoColours ? camera.HorizonRow - 1 : camera.HorizonRow;
    }

    /// <summary>With one colour the rows are two samples of the same thing, and contrast in either is enough.</summary>
    private void Pool()
    {
        int[] uppers = _upper, lowers = _lower;
        for (int sample = 0; sample < Samples; sample++)
            uppers[sample] = lowers[sample] = (uppers[sample] + lowers[sample]) >> 1;
    }

    /// <summary>The likeness of the window's far ends.</summary>
    private static int Background(int[] row, float start)
    {
        int left = row[0] + row[1], right = row[Samples - 2] + row[Samples - 1];
        return (start < 4 ? 2 * right : start > Samples - 5 ? 2 * left : left + right) >> 2;
    }

    /// <summary>
    /// Turns likeness into the share of each sample that the colour covers. One colour counts only as far as the other
    /// is with it. Returns the sample from which to shift: a heavy one near the start.
    /// </summary>
    private int BackProject(float start)
    {
        int[] uppers = _upper, lowers = _lower, weights = _weights;
        int upperFloor = _upperBackground, lowerFloor = _lowerBackground;
        int upperSpan = Colour.ContrastWith(upperFloor), lowerSpan = Colour.ContrastWith(lowerFloor);
        int near = (int)(start + 0.5f), best = 0, bestScore = -1;
        for (int sample = 0; sample < Samples; sample++)
        {
            int upper = uppers[sample] - upperFloor, lower = lowers[sample] - lowerFloor;
            if (upper <= Faint || lower <= Faint)
            {
                uppers[sample] = lowers[sample] = weights[sample] = 0;
                continue;
            }

            upper = upper < upperSpan ? upper * One / upperSpan : One;
            lower = lower < lowerSpan ? lower * One / lowerSpan : One;
            if (upper > 3 * lower) upper = 3 * lower;
            else if (lower > 3 * upper) lower = 3 * upper;
            uppers[sample] = upper;
            lowers[sample] = lower;
            int score = (weights[sample] = upper + lower) * One / (24 + ((sample - near) * (sample - near)));
            if (score <= bestScore) continue;
            bestScore = score;
            best = sample;
        }

        return best;
    }

    /// <summary>Mean shift under a flat kernel: moves to the centroid within reach, until it settles.</summary>
    private float Shift(float centre, float reach)
    {
        int[] weights = _weights;
        int mass = 0, heaviest = 1;
        for (int shift = 0; shift < Shifts; shift++)
        {
            int first = centre > reach ? (int)(centre - reach + 0.999f) : 0, last = (int)(centre + reach), moment = 0;
            if (last >= Samples) last = Samples - 1;
            for (mass = 0; first <= last; first++)
            {
                int weight = weights[first];
                mass += weight;
                moment += weight * first;
                if (weight > heaviest) heaviest = weight;
            }

            if (mass == 0) break;
            float moved = ((float)moment / mass) - centre;
            centre += moved;
            if (moved is < 0.3f and > -0.3f) break;
        }

        WidthPx = (float)mass * Step / heaviest;
        return centre;
    }

    /// <summary>
    /// λ: the cosine between the target's histogram and the kernel's, over the bins upper colour, lower colour and
    /// anything else. What spills out on both sides counts as something else, since the target ends there.
    /// </summary>
    private float Compare(float centre, float halfWidth)
    {
        int[] uppers = _upper, lowers = _lower;
        float core = Scalar.Max(0.7f * halfWidth, 0.75f), upper = 0, lower = 0;
        int first = (int)(centre - core + 1000.999f) - 1000, last = (int)(centre + core), count = 0;
        for (int sample = first < 0 ? 0 : first; sample <= last && sample < Samples; sample++, count++)
        {
            upper += uppers[sample];
            lower += lowers[sample];
        }

        if (upper == 0) return 0;
        int before = (int)(centre - (1.3f * halfWidth) - 0.5f), after = (int)(centre + (1.3f * halfWidth) + 1.5f);
        int spill = (before >= 0 ? _weights[before] : 0) + (after < Samples ? _weights[after] : 0);
        float both = upper + lower, other = (count * ((2 * One) + (spill / 2))) - both;
        return both / Scalar.Root(2 * ((upper * upper) + (lower * lower) + (other * other)));
    }

    private void Measure(byte[] frame)
    {
        float heightPx = _look.Lower.Vivid
            ? _gauge.ByFoot(frame, this, _lowerBackground)
            : _gauge.ByBounds(frame, this);
        HeightPx = heightPx < SmallestPx ? SmallestPx : heightPx > TallestPx ? TallestPx : heightPx;
        Resemblance *= _gauge.Shortness(frame, this, _upperBackground);
    }
}
