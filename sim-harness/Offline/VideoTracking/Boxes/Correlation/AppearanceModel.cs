using BioTrack.Media;

namespace BioTrack.VideoTracking.Boxes.Correlation;

/// <summary>All that has been learned about the target's look: its colours, and filters for place and size.</summary>
internal sealed class AppearanceModel
{
    /// <summary>The factors between the rungs of the two ladders of boxes.</summary>
    private const float SizeStep = 1.05f, ShapeStep = 1.03f;

    /// <summary>The cost of a shape unlike the first, without which small errors add up over a long video.</summary>
    private const float ShapePull = 0.3f;

    private const float LeastSidePixels = 4;

    private readonly Box first;
    private readonly PositionEstimator position;
    private readonly SizeFilter size, shape;

    public AppearanceModel(RgbImage frame, Box box)
    {
        first = box;
        Colours = new ColourClassifier(frame, box);
        position = new PositionEstimator(frame, box, Colours);
        size = new SizeFilter(frame, box, SizeStep, SizeStep);
        shape = new SizeFilter(frame, box, ShapeStep, 1 / ShapeStep);
    }

    public ColourClassifier Colours { get; }

    public BoxMatch Find(RgbImage frame, Box near) => position.Find(frame, near);

    public Box Resize(RgbImage frame, Box found)
    {
        found = size.Fit(frame, found, _ => 0);
        found = shape.Fit(frame, found, other =>
            ShapePull * MathF.Pow(MathF.Log(other.Width / other.Height * first.Height / first.Width), 2));
        return found with
        {
            Width = Math.Max(LeastSidePixels, Math.Min(found.Width, frame.Width)),
            Height = Math.Max(LeastSidePixels, Math.Min(found.Height, frame.Height)),
        };
    }

    public void Learn(RgbImage frame, Box box) => Parallel.Invoke(
        () =>
        {
            Colours.Learn(frame, box);
            position.Learn(frame, box);
        },
        () => size.Learn(frame, box),
        () => shape.Learn(frame, box));
}
