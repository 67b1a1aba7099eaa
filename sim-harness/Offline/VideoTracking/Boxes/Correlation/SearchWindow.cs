using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BioTrack.Media;
using static BioTrack.VideoTracking.Boxes.Correlation.GradientHistograms;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// The surroundings of a box as a square grid of cells, each with 32 features: gradients, brightness, two opponent
/// colours and the colour model's verdict. The box always covers the same cells, whatever its size in the frame.
/// </summary>
internal sealed class SearchWindow
{
    public const int Side = 48;

    /// <summary>The side of the window, in target sizes.</summary>
    private const float Reach = 5;

    /// <summary>A box longer than this many widths is squeezed, so that the window still has room round it.</summary>
    private const float LongestShape = 4;

    private const int GreyChannel = ChannelsFilled, RedGreenChannel = GreyChannel + 1;
    private const int BlueYellowChannel = GreyChannel + 2, ChanceChannel = GreyChannel + 3;

    /// <summary>These bring each feature to about the range of a gradient channel.</summary>
    private const float GreyGain = 1, HueGain = 4, ChanceGain = 1;

    /// <summary>Keeps the gain finite where the window is blank.</summary>
    private const float LeastPower = 1e-4f;

    private static readonly float[] Taper =
        [.. Enumerable.Range(0, Side).Select(i => MathF.Pow(float.SinPi((i + 0.5f) / Side), 2))];

    private readonly ImagePatch patch = new(Side * CellPixels, Side * CellPixels);
    private readonly GradientHistograms gradients = new(Side, Side);
    private readonly ChannelFourier fourier = new(Side);
    private readonly float[] cells = new float[Side * Side * Channels];

    public SearchWindow(Box first)
    {
        float stretch = MathF.Sqrt(Math.Clamp(first.Width / first.Height, 1 / LongestShape, LongestShape));
        (TargetColumns, TargetRows) = (Side / Reach * stretch, Side / Reach / stretch);
        Colours = new ColourMap(patch);
        Spectrum = fourier.NewSpectrum();
    }

    public float TargetColumns { get; }
    public float TargetRows { get; }
    public ColourMap Colours { get; }
    public ComplexVector[] Spectrum { get; }

    public void Look(RgbImage frame, Box box, ColourClassifier colours)
    {
        patch.Sample(frame, box.Scaled(Side / TargetColumns, Side / TargetRows));
        Colours.Update(colours);
        gradients.Describe(patch, cells);
        for (int cell = 0; cell < Side * Side; cell++)
            AddColour(cell % Side * CellPixels, cell / Side * CellPixels, cells.AsSpan(cell * Channels, Channels));

        Span<ComplexVector> map = MemoryMarshal.Cast<float, ComplexVector>(cells.AsSpan());
        Fade(map);
        fourier.Forward(map, Spectrum);
    }

    /// <summary>The box moved by a number of cells.</summary>
    public Box Shift(Box box, float columns, float rows) =>
        box.At(box.CentreX + columns * box.Width / TargetColumns, box.CentreY + rows * box.Height / TargetRows);

    /// <summary>The transform wraps round, so the edges fade to nothing. Unit power makes peaks comparable.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Fade(Span<ComplexVector> map)
    {
        Vector512<float> power = default;
        foreach (ref ComplexVector cell in map) power += cell.Power;
        float gain = 1 / MathF.Sqrt(Vector512.Sum(power) / (map.Length * Channels) + LeastPower);
        for (int cell = 0; cell < map.Length; cell++) map[cell] *= gain * Taper[cell % Side] * Taper[cell / Side];
    }

    [MethodImpl(Jit.Hot)]
    private void AddColour(int x, int y, Span<float> channels)
    {
        float red = Mean(patch.Red, x, y), green = Mean(patch.Green, x, y), blue = Mean(patch.Blue, x, y);
        channels[GreyChannel] = GreyGain * ((red + green + blue) / 3 - 0.5f);
        channels[RedGreenChannel] = HueGain * (red - green);
        channels[BlueYellowChannel] = HueGain * (blue - (red + green) / 2);
        channels[ChanceChannel] = ChanceGain * Colours.Mean(x, y, CellPixels);
    }

    /// <summary>A cell's mean, from 0 to 1. Each of its rows is one vector of four.</summary>
    [MethodImpl(Jit.Inline)]
    private float Mean(float[] plane, int x, int y)
    {
        Vector4 sum = default;
        for (int row = 0; row < CellPixels; row++) sum += new Vector4(plane.AsSpan(patch.IndexOf(x, y + row)));
        return Vector4.Sum(sum) / (CellPixels * CellPixels * byte.MaxValue);
    }
}
