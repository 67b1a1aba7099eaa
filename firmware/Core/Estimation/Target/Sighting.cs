using BioTrack.Core.Common;
using BioTrack.Core.Estimation.Pose;
using BioTrack.Core.Perception;

namespace BioTrack.Core.Estimation.Target;

/// <summary>Something of the target's size, taken from pixels to the floor.</summary>
internal sealed class Sighting(CameraModel camera, CameraPose view)
{
    /// <summary>Its direction as a heading and its range, each with a standard deviation.</summary>
    public float Direction, DirectionSpread, RangeM, RangeSpreadM;

    public float X, Y;

    /// <summary>From <see cref="Compare"/>: a place's offset across the line of sight, and along it.</summary>
    public float AsideM, AlongM;

    private readonly CameraModel _camera = camera;
    private readonly CameraPose _view = view;
    private float _cos, _sin;

    /// <param name="column">In <see cref="Measurements.StepsPerPixel"/>, as is the height, which must be above 0.</param>
    /// <param name="coarseness">1 for the fovea, and more for a zone that measures less well.</param>
    public void Take(int column, int height, float coarseness)
    {
        CameraModel camera = _camera;
        CameraPose view = _view;
        float heightPx = (float)height / Measurements.StepsPerPixel;
        float slope = (CameraModel.Middle - ((float)column / Measurements.StepsPerPixel)) / camera.FocalPx;
        float secant = Scalar.Length(1, slope);
        float rangeM = RangeM = (camera.TargetPxM * secant / heightPx) + camera.TargetRadiusM;
        X = view.X + (rangeM * (_cos = (view.Cos - (slope * view.Sin)) / secant));
        Y = view.Y + (rangeM * (_sin = (view.Sin + (slope * view.Cos)) / secant));
        Direction = Angle.Of(_cos, _sin);
        DirectionSpread = coarseness * (0.35f + (0.05f * heightPx)) / camera.FocalPx;
        RangeSpreadM = coarseness * rangeM * (0.03f + (0.25f / heightPx));
    }

    public void Compare(float x, float y)
    {
        x -= X;
        y -= Y;
        float along = (x * _cos) + (y * _sin), aside = (y * _cos) - (x * _sin);
        AlongM = along < 0 ? -along : along;
        AsideM = aside < 0 ? -aside : aside;
    }
}
