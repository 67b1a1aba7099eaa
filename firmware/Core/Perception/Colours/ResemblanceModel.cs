using BioTrack.Core.Common;

namespace BioTrack.Core.Perception.Colours;

/// <summary>
/// λ: how like the target a blob is, as the product of four cues from 0 to 1. The geometric cues stop well short of 0,
/// so that neither alone can veto a blob that the others support.
/// </summary>
internal sealed class ResemblanceModel(CameraModel camera, Appearance look)
{
    /// <summary>The purity that a true target shows when it is smaller than a pixel, and when it is resolved.</summary>
    private const float FarPurity = 0.62f, NearPurity = 0.85f;

    /// <summary>A surround with this fraction of the blob's purity halves the colour cue: a toy stands alone.</summary>
    private const float HalfSurround = 0.17f;

    /// <summary>From this height in pixels a blob is resolved.</summary>
    private const float ResolvedPx = 10;

    /// <summary>The cue for a blob with no trace of the other colour, when far and when resolved.</summary>
    private const float FarWithoutSecond = 0.72f, NearWithoutSecond = 0.45f;

    /// <summary>Both colours show this many times sooner than a blob is resolved.</summary>
    private const float SecondShowsSooner = 2;

    /// <summary>The weaker colour counts in full from this fraction of the stronger one's purity.</summary>
    private const float FullSecond = 0.4f;

    /// <summary>A toy seen end on or side on is this much narrower or wider than its mean, with a margin.</summary>
    private const float Narrowest = 0.3f, Widest = 1.6f;

    /// <summary>What blur and the pixels' size may add to a width, or take from a height.</summary>
    private const float WidthSlackPx = 3.5f, HeightSlackPx = 0.8f;

    private const float LeastShape = 0.55f, LeastPosition = 0.55f;

    /// <summary>The cue for a colour that goes on beyond the window, as that of a wall or a floor does.</summary>
    private const float Spilling = 0.75f;

    /// <summary>
    /// The sigma of a blob's lower edge: a fixed part for rocking and roll, and a part of its height.
    /// </summary>
    private const float BottomSigmaPx = 0.8f, BottomSigmaPerPx = 0.3f;

    /// <summary>
    /// At this many sigmas from its place on the floor, the position cue has lost half of what it can.
    /// </summary>
    private const float HalfPositionSigmas = 1.8f;

    private readonly CameraModel _camera = camera;
    private readonly Appearance _look = look;

    public float Of(Blob blob, VisionPrior prior) =>
        ColourCue(blob) * SecondColourCue(blob) * ShapeCue(blob) * PositionCue(blob, prior);

    public Rejection WeakestCue(Blob blob, VisionPrior prior)
    {
        float colour = ColourCue(blob), second = SecondColourCue(blob), shape = ShapeCue(blob);
        float least = Scalar.Min(Scalar.Min(colour, second), Scalar.Min(shape, PositionCue(blob, prior)));
        return least == colour ? Rejection.Colour
            : least == second ? Rejection.SecondColour
            : least == shape ? Rejection.Shape
            : Rejection.Position;
    }

    private static float Resolution(Blob blob) => Scalar.Clamp((blob.Bottom - blob.Top - 1) / (ResolvedPx - 1), 0, 1);

    private static float ColourCue(Blob blob)
    {
        float expected = FarPurity + ((NearPurity - FarPurity) * Resolution(blob));
        float clutter = blob.Surround / (HalfSurround * blob.Purity);
        return (blob.Purity < expected ? blob.Purity / expected : 1) / (1 + (clutter * clutter));
    }

    private float SecondColourCue(Blob blob)
    {
        if (!_look.HasSecond || blob.WeakerPurity >= FullSecond * blob.Purity) return 1;
        float least = FarWithoutSecond
            + ((NearWithoutSecond - FarWithoutSecond) * Scalar.Min(SecondShowsSooner * Resolution(blob), 1));
        return least + ((1 - least) * blob.WeakerPurity / (FullSecond * blob.Purity));
    }

    private float ShapeCue(Blob blob)
    {
        float aspect = _camera.TargetWidthPxM / _camera.TargetHeightPxM, height = Scalar.Max(blob.Bottom - blob.Top, 0);
        float widest = (Widest * aspect * (height + HeightSlackPx)) + WidthSlackPx;
        float narrowest = Scalar.Min(Narrowest * aspect * height, CameraModel.MiddleColumn) - 1;
        float fit = blob.Width > widest ? widest / blob.Width : blob.Width < narrowest ? blob.Width / narrowest : 1;
        return Scalar.Max(fit * fit, LeastShape) * (blob.SpillsSideways ? Spilling : 1)
            * (blob.SpillsUpward ? Spilling : 1);
    }

    /// <summary>A thing of the target's height that stands on the floor ends a known way below the horizon.</summary>
    private float PositionCue(Blob blob, VisionPrior prior)
    {
        float height = blob.Bottom - blob.Top;
        float horizon = prior.HorizonRow + (prior.HorizonSlope * (blob.Column - CameraModel.MiddleColumn));
        float off = blob.Bottom - horizon - (height * _camera.TargetBottomPxM / _camera.TargetHeightPxM);
        float sigma = BottomSigmaPx + (BottomSigmaPerPx * height);
        float variance = (sigma * sigma) + (prior.HorizonSigmaPx * prior.HorizonSigmaPx);
        float half = HalfPositionSigmas * HalfPositionSigmas * variance;
        return LeastPosition + ((1 - LeastPosition) * half * half / ((half * half) + (off * off * off * off)));
    }
}
