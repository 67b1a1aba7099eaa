using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Settings;

namespace BioTrack.Core.Estimation.Target;

/// <summary>
/// The measurement model: from a blob's pixels to a place on the floor. Its height, its width and how far below the
/// horizon it ends each grow with 1 / depth, so they are averaged by their variances and none alone decides.
/// </summary>
internal sealed class SightingModel(RobotSettings settings, CameraModel camera, CameraPose pose, HorizonFilter horizon)
{
    /// <summary>Each sigma has a fixed part in pixels, and a part that grows with the blob.</summary>
    private const float ColumnSigmaPx = 0.45f, ColumnSigmaPerWidth = 0.07f;

    private const float HeightSigmaPx = 0.5f, HeightSigmaPerHeight = 0.08f;

    /// <summary>The width changes as the target turns, and the lower edge as the robot rocks.</summary>
    private const float WidthSigmaPx = 1.5f, WidthSigmaPerWidth = 0.4f,
        BottomSigmaPx = 0.5f, BottomSigmaPerHeight = 0.06f;

    /// <summary>
    /// A learned look merges with whatever is like it, so its height is measured this much less well.
    /// </summary>
    private const float LearnedHeightFactor = 1.3f;

    /// <summary>
    /// A blob's errors repeat from frame to frame, so each frame says less of the horizon than it seems to.
    /// </summary>
    private const float RepeatedErrorFactor = 3;

    private const float FarthestM = 6, NearestM = 0.03f;

    public readonly Sighting Sighting = new();

    private readonly int[] _settings = settings.Values;
    private readonly CameraModel _camera = camera;
    private readonly CameraPose _pose = pose;
    private readonly HorizonFilter _horizon = horizon;

    /// <summary>Lengths are in <see cref="Measurements.StepsPerPixel"/>. A width of 0 is not known.</summary>
    /// <param name="zoneFactor">Li's: 1 for the fovea, and more for a zone that measures less well.</param>
    public void Measure(int column, int bottom, int height, int width, int resemblance, float zoneFactor)
    {
        const float PerStep = 1f / Measurements.StepsPerPixel;
        CameraModel camera = _camera;
        CameraPose pose = _pose;
        Sighting sighting = Sighting;
        float across = (sighting.Column = column * PerStep) - CameraModel.MiddleColumn;
        float inverseDepth = InverseDepth(across, bottom * PerStep, height * PerStep, width * PerStep);
        float slope = -across / camera.FocalPx, secant = Scalar.Length(1, slope);
        float rangeM = sighting.RangeM = (secant / inverseDepth) + camera.TargetRadiusM;
        sighting.X = pose.X + (rangeM * (sighting.Cos = (pose.Cos - (slope * pose.Sin)) / secant));
        sighting.Y = pose.Y + (rangeM * (sighting.Sin = (pose.Sin + (slope * pose.Cos)) / secant));
        sighting.Direction = Angle.Of(sighting.Cos, sighting.Sin);
        sighting.Resemblance = resemblance;

        float factor = zoneFactor * _settings[Setting.MeasurementNoisePercent] * 0.01f;
        float sigma = (ColumnSigmaPx + (ColumnSigmaPerWidth * inverseDepth * camera.TargetWidthPxM)) / camera.FocalPx;
        sighting.DirectionSigma = factor * Scalar.Root((sigma * sigma) + pose.HeadingVariance);
        sighting.RangeSigmaM *= factor * rangeM;
    }

    /// <summary>
    /// Also leaves the horizon that the blob implies in the sighting, and the depth's relative sigma.
    /// </summary>
    private float InverseDepth(float across, float bottom, float height, float width)
    {
        CameraModel camera = _camera;
        float heightScale = camera.TargetHeightPxM, bottomScale = camera.TargetBottomPxM,
            widthScale = camera.TargetWidthPxM;
        bool learned = _settings[Setting.TargetColours] == 0;
        float heightSigma = (HeightSigmaPx + (HeightSigmaPerHeight * height)) * (learned ? LearnedHeightFactor : 1);
        float widthSigma = WidthSigmaPx + (WidthSigmaPerWidth * height * widthScale / heightScale);
        float heightWeight = heightScale / (heightSigma * heightSigma);
        float widthWeight = width > 0 && !learned ? widthScale / (widthSigma * widthSigma) : 0;
        float information = (heightWeight * heightScale) + (widthWeight * widthScale);
        float sum = (heightWeight * height) + (widthWeight * width);

        float bottomSigma = BottomSigmaPx + (BottomSigmaPerHeight * height), bottomVariance = bottomSigma * bottomSigma;
        Sighting.HorizonRow = bottom - (bottomScale * sum / information);
        Sighting.HorizonVariance = RepeatedErrorFactor * (bottomVariance + (bottomScale * bottomScale / information));

        // A target that the frame cuts off ends lower than it seems to.
        float bottomWeight =
            bottom < FrameFormat.Height - 1 && !learned ? bottomScale / (bottomVariance + _horizon.RowVariance) : 0;
        information += bottomWeight * bottomScale;
        sum += bottomWeight * (bottom - _horizon.Row - (_horizon.Slope * across));
        float inverseDepth = Scalar.Clamp(sum / information, 1 / FarthestM, 1 / NearestM);
        Sighting.RangeSigmaM = Scalar.Root(1 / information) / inverseDepth;
        return inverseDepth;
    }
}
