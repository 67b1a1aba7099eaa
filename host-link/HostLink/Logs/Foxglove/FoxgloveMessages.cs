using System.Text.Json.Serialization;

namespace BioTrack.HostLink.Logs.Foxglove;

// Foxglove's well-known messages, field for field. A test holds them to the schemas that Foxglove publishes.

internal sealed record FrameTransforms(IReadOnlyList<FrameTransform> Transforms);

internal sealed record FrameTransform(
    FoxgloveTime Timestamp,
    string ParentFrameId,
    string ChildFrameId,
    FoxgloveVector Translation,
    FoxgloveQuaternion Rotation);

internal sealed record PoseInFrame(FoxgloveTime Timestamp, string FrameId, FoxglovePose Pose);

internal sealed record CompressedImage(FoxgloveTime Timestamp, string FrameId, byte[] Data, string Format);

internal sealed record CameraCalibrationMessage(
    FoxgloveTime Timestamp,
    string FrameId,
    int Width,
    int Height,
    string DistortionModel,
    [property: JsonPropertyName("D")] double[] Distortion,
    [property: JsonPropertyName("K")] double[] Intrinsics,
    [property: JsonPropertyName("R")] double[] Rectification,
    [property: JsonPropertyName("P")] double[] Projection);

internal sealed record ImageAnnotations(IReadOnlyList<PointsAnnotation> Points)
{
    public IReadOnlyList<CircleAnnotation> Circles { get; init; } = [];
    public IReadOnlyList<TextAnnotation> Texts { get; init; } = [];
}

internal sealed record AnnotationPoint(double X, double Y)
{
    public double X { get; } = Math.Round(X, 1);
    public double Y { get; } = Math.Round(Y, 1);
}

internal enum PointsAnnotationType { Unknown, Points, LineLoop, LineStrip, LineList }

internal sealed record PointsAnnotation(
    FoxgloveTime Timestamp,
    PointsAnnotationType Type,
    IReadOnlyList<AnnotationPoint> Points,
    FoxgloveColour OutlineColor,
    double Thickness)
{
    public IReadOnlyList<FoxgloveColour> OutlineColors { get; init; } = [];
    public FoxgloveColour FillColor { get; init; } = FoxgloveColour.None;
}

internal sealed record CircleAnnotation(
    FoxgloveTime Timestamp,
    AnnotationPoint Position,
    double Diameter,
    double Thickness,
    FoxgloveColour FillColor,
    FoxgloveColour OutlineColor);

internal sealed record TextAnnotation(
    FoxgloveTime Timestamp,
    AnnotationPoint Position,
    string Text,
    double FontSize,
    FoxgloveColour TextColor,
    FoxgloveColour BackgroundColor);
