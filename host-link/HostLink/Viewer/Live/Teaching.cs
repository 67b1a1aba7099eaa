using BioTrack.Core.Common;
using BioTrack.Files;
using BioTrack.HostLink.Settings;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>Works out the settings that follow from the boxes drawn on a frame, as `biotrack teach` does.</summary>
internal static class Teaching
{
    /// <summary>Takes the frame from the page, since a newer snapshot may have come meanwhile.</summary>
    public static PageAnswer Propose(PageCommand command)
    {
        Result taught = From(command.Data, command);
        return PageAnswer.Proposing(taught.Changes) with { Warnings = taught.Warnings };
    }

    public static Result From(byte[]? frame, PageCommand command)
    {
        if (frame?.Length != FrameFormat.Bytes || ToRegion(command.Region) is not { } region)
            throw new InputException("Take a snapshot and drag a box over the thing first.");
        ColourCalibration colours = command.Name switch
        {
            "target" => ColourCalibration.OfTarget(frame, region, outline: ToRegion(command.Outline)),
            "obstacle" => ColourCalibration.OfObstacle(frame, region),
            _ => throw new InputException($"Colours are taught for the target or an obstacle, not '{command.Name}'."),
        };
        if (command.Outline is null) return new Result(colours.Changes, colours.Warnings);
        if (command.Name != "target" || ToRegion(command.Outline) is not { } outline)
            throw new InputException("An outline is X, Y, width and height, and is for the target alone.");
        var placement = new TargetPlacement(
            outline, command.DistanceMm, command.HeightMm, command.ViewDeg, command.CameraHeightMm);
        var camera = CameraCalibration.From(frame, placement, colours);
        return new Result([.. colours.Changes, .. camera.Changes], [.. colours.Warnings, .. camera.Warnings]);
    }

    private static Region? ToRegion(int[]? box) =>
        box is [int x, int y, int width, int height] ? new Region(x, y, width, height) : null;

    internal sealed record Result((int Setting, int Value)[] Changes, string[] Warnings);
}
