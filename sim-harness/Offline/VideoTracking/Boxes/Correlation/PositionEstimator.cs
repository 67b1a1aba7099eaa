using System.Runtime.CompilerServices;
using BioTrack.Media;
using static BioTrack.VideoTracking.Boxes.Correlation.SearchWindow;

namespace BioTrack.VideoTracking.Boxes.Correlation;

internal readonly record struct BoxMatch(Box Box, float Score);

/// <summary>
/// Finds the target near a place, by three votes: a filter that keeps up with its changing look, one that remembers
/// its usual look, and its colours.
/// </summary>
internal sealed class PositionEstimator
{
    /// <summary>The weight of colour, where the filters together have 1.</summary>
    private const float ColourWeight = 0.35f;

    /// <summary>How much a match is marked down for each squared target size that it lies from the place.</summary>
    private const float DistanceCost = 0.06f;

    /// <summary>Nearer the window's edge than this, a box would hang out of it.</summary>
    private const int BorderCells = 4;

    private readonly ColourClassifier colours;
    private readonly SearchWindow window;
    private readonly PositionFilter quick, steady;
    private readonly ChannelFourier fourier = new(Side);
    private readonly ComplexVector[] product, map = new ComplexVector[Side * Side];
    private readonly float[] scores = new float[Side * Side];

    public PositionEstimator(RgbImage frame, Box box, ColourClassifier colours)
    {
        this.colours = colours;
        window = new SearchWindow(box);
        window.Look(frame, box, colours);
        (quick, steady) = (PositionFilter.Quick(window), PositionFilter.Steady(window));
        product = fourier.NewSpectrum();
    }

    [MethodImpl(Jit.Hot)]
    public BoxMatch Find(RgbImage frame, Box near)
    {
        window.Look(frame, near, colours);
        for (int i = 0; i < product.Length; i++)
            product[i] = window.Spectrum[i].TimesConjugate((quick.Spectrum[i] + steady.Spectrum[i]) * 0.5f);
        fourier.Inverse(product, map);

        for (int row = BorderCells; row < Side - BorderCells; row++)
        {
            for (int column = BorderCells; column < Side - BorderCells; column++)
                scores[row * Side + column] = ScoreAt(near, column - Side / 2, row - Side / 2);
        }

        int best = Peak();
        (float columns, float rows) = (best % Side + Vertex(best, 1), best / Side + Vertex(best, Side));
        return new BoxMatch(window.Shift(near, columns - Side / 2, rows - Side / 2), scores[best]);
    }

    public void Learn(RgbImage frame, Box box)
    {
        window.Look(frame, box, colours);
        quick.Learn(window.Spectrum);
        steady.Learn(window.Spectrum);
    }

    [MethodImpl(Jit.Hot)]
    private float ScoreAt(Box near, int columns, int rows)
    {
        Box there = window.Shift(near, columns, rows);
        float filters = map[(rows + Side) % Side * Side + (columns + Side) % Side].Total;
        float squaredSizes = (there.Centre - near.Centre).LengthSquared() / near.Area;
        return (filters + ColourWeight * window.Colours.Contrast(there)) / (1 + DistanceCost * squaredSizes);
    }

    /// <summary>The best cell that has scored neighbours. Where all are alike it is the middle one.</summary>
    [MethodImpl(Jit.Hot)]
    private int Peak()
    {
        int best = Side / 2 * Side + Side / 2;
        for (int row = BorderCells + 1; row < Side - BorderCells - 1; row++)
        {
            for (int column = BorderCells + 1; column < Side - BorderCells - 1; column++)
                if (scores[row * Side + column] > scores[best]) best = row * Side + column;
        }

        return best;
    }

    /// <summary>How far from a cell's middle a parabola through it and its neighbours peaks.</summary>
    private float Vertex(int cell, int stride)
    {
        float before = scores[cell - stride], after = scores[cell + stride], bend = before + after - 2 * scores[cell];
        return bend < 0 ? Math.Clamp((before - after) / (2 * bend), -0.5f, 0.5f) : 0;
    }
}
