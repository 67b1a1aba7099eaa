namespace BioTrack.HostLink.Logs.Foxglove;

// Foxglove's message of things to draw in 3D, field for field. It requires every list, so even the unused are here.

internal sealed record SceneUpdate(IReadOnlyList<SceneEntity> Entities)
{
    public IReadOnlyList<SceneEntityDeletion> Deletions { get; init; } = [];
}

internal enum SceneEntityDeletionType { MatchingId, All }

internal sealed record SceneEntityDeletion(FoxgloveTime Timestamp, SceneEntityDeletionType Type, string Id);

/// <summary>It stays until one of the same topic and name replaces it.</summary>
internal sealed record SceneEntity(FoxgloveTime Timestamp, string FrameId, string Id)
{
    public FoxgloveTime Lifetime { get; init; } = FoxgloveTime.Zero;

    /// <summary>It moves with its frame, so a moving body is described once.</summary>
    public bool FrameLocked { get; init; } = true;
    public IReadOnlyList<FoxgloveKeyValue> Metadata { get; init; } = [];
    public IReadOnlyList<ArrowPrimitive> Arrows { get; init; } = [];
    public IReadOnlyList<SolidPrimitive> Cubes { get; init; } = [];
    public IReadOnlyList<SolidPrimitive> Spheres { get; init; } = [];
    public IReadOnlyList<CylinderPrimitive> Cylinders { get; init; } = [];
    public IReadOnlyList<LinePrimitive> Lines { get; init; } = [];
    public IReadOnlyList<TrianglePrimitive> Triangles { get; init; } = [];
    public IReadOnlyList<TextPrimitive> Texts { get; init; } = [];
    public IReadOnlyList<ModelPrimitive> Models { get; init; } = [];
}

internal sealed record ArrowPrimitive(
    FoxglovePose Pose,
    double ShaftLength,
    double ShaftDiameter,
    double HeadLength,
    double HeadDiameter,
    FoxgloveColour Color);

internal sealed record SolidPrimitive(FoxglovePose Pose, FoxgloveVector Size, FoxgloveColour Color);

internal sealed record CylinderPrimitive(
    FoxglovePose Pose, FoxgloveVector Size, FoxgloveColour Color, double BottomScale = 1, double TopScale = 1);

internal enum LinePrimitiveType { LineStrip, LineLoop, LineList }

internal sealed record LinePrimitive(
    LinePrimitiveType Type,
    FoxglovePose Pose,
    double Thickness,
    bool ScaleInvariant,
    IReadOnlyList<FoxgloveVector> Points,
    FoxgloveColour Color,
    IReadOnlyList<FoxgloveColour> Colors,
    IReadOnlyList<int> Indices);

internal sealed record TrianglePrimitive(
    FoxglovePose Pose,
    IReadOnlyList<FoxgloveVector> Points,
    FoxgloveColour Color,
    IReadOnlyList<FoxgloveColour> Colors,
    IReadOnlyList<int> Indices);

internal sealed record TextPrimitive(
    FoxglovePose Pose, bool Billboard, double FontSize, bool ScaleInvariant, FoxgloveColour Color, string Text);

internal sealed record ModelPrimitive(
    FoxglovePose Pose,
    FoxgloveVector Scale,
    FoxgloveColour Color,
    bool OverrideColor,
    string Url,
    string MediaType,
    byte[] Data);
