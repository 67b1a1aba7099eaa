using BioTrack.MotionCapture.Geometry;

namespace BioTrack.MotionCapture.Features;

/// <summary>Something that differs from the background, as the sensor recorded it (Straw, section 2).</summary>
/// <param name="Area">In pixels.</param>
/// <param name="Peak">The greatest difference from the background, of 255.</param>
/// <param name="Slope">Of the long axis: pixels down for each pixel to the right.</param>
/// <param name="Eccentricity">The variance along that axis over the variance across it.</param>
internal readonly record struct Feature(
    Pixel Centre,
    double Area = double.NaN,
    double Peak = double.NaN,
    double Slope = double.NaN,
    double Eccentricity = double.NaN);
