using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static BioTrack.VideoTracking.Boxes.Correlation.SearchWindow;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>
/// A correlation filter no larger than the target, trained to peak on it and stay silent on the background of the
/// whole window (Galoogahi 2017), and held close to what it was a frame ago (Li 2018).
/// </summary>
internal sealed class PositionFilter
{
    /// <summary>σ of the wanted response, in target sizes.</summary>
    private const float PeakWidth = 0.075f;

    /// <summary>
    /// In half sides of the box: where the filter has faded to half, and over what distance it fades. A soft edge lets
    /// it see the target's outline without locking on to the background in the box's corners.
    /// </summary>
    private const float Support = 1.2f, Softness = 0.8f;

    private const float QuickInertia = 10, QuickPenalty = 0.1f, SteadyRate = 0.02f, SteadyPenalty = 10;
    private const int Cells = Side * Side;

    private readonly ChannelFourier fourier = new(Side);
    private readonly ComplexVector[] previous, pull, template, map = new ComplexVector[Cells];
    private readonly float[] wanted, support;
    private readonly float inertia, rate, cropPenalty;
    private int windowsSeen;

    /// <param name="inertia">The cost of differing from the filter of a frame ago.</param>
    /// <param name="rate">The fraction of the newest window in the running mean that the filter is fitted to.</param>
    /// <param name="cropPenalty">The cost of reaching beyond the target.</param>
    private PositionFilter(SearchWindow window, float inertia, float rate, float cropPenalty)
    {
        (this.inertia, this.rate, this.cropPenalty) = (inertia, rate, cropPenalty);
        (Spectrum, previous) = (fourier.NewSpectrum(), fourier.NewSpectrum());
        (pull, template) = (fourier.NewSpectrum(), fourier.NewSpectrum());
        float sigma = PeakWidth * MathF.Sqrt(window.TargetColumns * window.TargetRows);
        float[] alongAxis = [.. Enumerable.Range(0, Side).Select(frequency => Gaussian(frequency, sigma))];
        wanted = [.. Enumerable.Range(0, fourier.Frequencies).Select(k => alongAxis[k % Side] * alongAxis[k / Side])];
        support = [.. Enumerable.Range(0, Cells).Select(cell =>
            Covered(cell % Side, window.TargetColumns) * Covered(cell / Side, window.TargetRows))];
        Learn(window.Spectrum);
    }

    public ComplexVector[] Spectrum { get; }

    /// <summary>Fitted to the latest window alone, so it follows turns and changes of shape.</summary>
    public static PositionFilter Quick(SearchWindow window) => new(window, QuickInertia, rate: 1, QuickPenalty);

    /// <summary>Fitted to the mean of many windows, so it still knows the target after a bad few.</summary>
    public static PositionFilter Steady(SearchWindow window) => new(window, inertia: 0, SteadyRate, SteadyPenalty);

    /// <summary>
    /// Two steps of the alternating direction method of multipliers: fit freely, crop, and fit again.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Learn(ComplexVector[] window)
    {
        float held = windowsSeen == 0 ? 0 : inertia, fraction = Math.Max(rate, 1f / ++windowsSeen);
        for (int i = 0; i < template.Length; i++)
        {
            template[i] += (window[i] - template[i]) * fraction;
            pull[i] = previous[i] = Spectrum[i] * held;
        }

        Fit(held + 1);
        fourier.Inverse(Spectrum, map);
        for (int cell = 0; cell < Cells; cell++) map[cell] *= support[cell];
        fourier.Forward(map, pull);

        // What the crop cut off is the method's multiplier.
        for (int i = 0; i < pull.Length; i++) pull[i] = previous[i] + pull[i] * cropPenalty - (Spectrum[i] - pull[i]);
        Fit(held + cropPenalty);
    }

    /// <summary>The transform of a sampled Gaussian of height 1 at the origin.</summary>
    private static float Gaussian(int frequency, float sigma) => Enumerable.Range(-Side / 2, Side)
        .Sum(x => MathF.Exp(-x * x / (2 * sigma * sigma)) * float.CosPi(2f * frequency * x / Side));

    /// <summary>How far a cell belongs to a centred target, along one axis.</summary>
    private static float Covered(int cell, float targetCells) =>
        Math.Clamp((Support - Math.Abs(2 * cell + 1 - Side) / targetCells) / Softness + 0.5f, 0, 1);

    /// <summary>
    /// At each frequency, the least change to the prior, which is the pull over the stiffness, that explains the
    /// template (Sherman and Morrison).
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Fit(float stiffness)
    {
        for (int k = 0; k < wanted.Length; k++)
        {
            (int a, int b) = (2 * k, 2 * k + 1);
            ComplexVector priorA = pull[a] * (1 / stiffness), priorB = pull[b] * (1 / stiffness);
            ComplexVector response = template[a].TimesConjugate(priorA) + template[b].TimesConjugate(priorB);
            float gain = 1 / (Vector512.Sum(template[a].Power + template[b].Power) + Cells * stiffness);
            float real = (wanted[k] - Vector512.Sum(response.Real)) * gain;
            float imaginary = Vector512.Sum(response.Imaginary) * gain;
            Spectrum[a] = priorA + template[a].Times(real, imaginary);
            Spectrum[b] = priorB + template[b].Times(real, imaginary);
        }
    }
}
