using MathNet.Numerics.Distributions;

namespace BioTrack.Studies.Fovea;

/// <summary>One target followed by one sensor (figure 1). A seed gives every method the same path and noise.</summary>
internal sealed record FoveaTrial(FovealSensor Sensor, PreEstimation Method, double DriveVariance, int Seed)
{
    private const int WarmUpSteps = 50;

    public double MeanSquareError(double noiseVariance, int steps) =>
        Follow(noiseVariance).Take(steps).Average(step => Math.Pow(step.Estimate - step.Target, 2));

    /// <summary>Endless steps, from after the filter has settled.</summary>
    public IEnumerable<(double Target, double Gaze, double Estimate)> Follow(double noiseVariance)
    {
        var random = new Random(Seed);
        var filter = new TargetFilter(DriveVariance);
        var preEstimator = new PreEstimator(Method, Sensor, noiseVariance);
        double target = 0, drift = 0;
        for (long step = 0; ; step++)
        {
            (target, drift) = TargetFilter.Move(target, drift);
            drift += Normal.Sample(random, 0, Math.Sqrt(DriveVariance));
            filter.Predict();

            double gaze = filter.Position;
            double reading = Sensor.Map(target - gaze) + Normal.Sample(random, 0, Math.Sqrt(noiseVariance));
            (double offset, double variance) = preEstimator.Measure(reading, filter.Variance);
            filter.Update(offset, variance);
            if (step >= WarmUpSteps) yield return (target, gaze, filter.Position);
        }
    }
}
