namespace BioTrack.Studies.Fovea;

internal enum PreEstimation
{
    HighGainLinear,
    LowGainLinear,
    HighGainExactInverse,
    LowGainExactInverse,
    StatisticalInverse,
    ImprovedStatisticalInverse,
}

/// <summary>Turns the foveal sensor's reading into a linear measurement for a Kalman filter (section 2.3).</summary>
internal sealed class PreEstimator(PreEstimation method, FovealSensor sensor, double noiseVariance)
{
    private const int HistogramBins = 128;
    private const double HistogramSigmas = 5;

    private double readingPower;
    private double offsetPower;

    /// <summary>The target's offset from the centre of gaze, and the variance of that measurement.</summary>
    /// <param name="priorVariance">The filter's variance of the offset before this reading.</param>
    public (double Offset, double Variance) Measure(double reading, double priorVariance) => method switch
    {
        PreEstimation.HighGainLinear => WithGain(reading / FovealSensor.FoveaSlope, FovealSensor.FoveaSlope),
        PreEstimation.LowGainLinear => WithGain(reading / FovealSensor.PeripherySlope, FovealSensor.PeripherySlope),
        PreEstimation.HighGainExactInverse => WithGain(sensor.OffsetOf(reading), FovealSensor.FoveaSlope),
        PreEstimation.LowGainExactInverse => WithGain(sensor.OffsetOf(reading), FovealSensor.PeripherySlope),
        PreEstimation.StatisticalInverse => MatchVariance(reading),
        _ => MatchConditionalMoments(reading, priorVariance),
    };

    private (double, double) WithGain(double offset, double gain) => (offset, noiseVariance / (gain * gain));

    private (double, double) MatchVariance(double reading)
    {
        double offset = sensor.OffsetOf(reading);
        readingPower += reading * reading;
        offsetPower += offset * offset;
        return WithGain(offset, Math.Sqrt(readingPower / offsetPower));
    }

    // The histogram is the filter's prior weighted by the reading's likelihood, so it needs no true positions.
    private (double, double) MatchConditionalMoments(double reading, double priorVariance)
    {
        double priorReach = HistogramSigmas * Math.Sqrt(priorVariance);
        double noiseReach = HistogramSigmas * Math.Sqrt(noiseVariance);
        double low = Math.Max(-priorReach, sensor.Inverse(reading - noiseReach));
        double high = Math.Min(priorReach, sensor.Inverse(reading + noiseReach));
        if (low >= high) return WithGain(sensor.OffsetOf(reading), FovealSensor.PeripherySlope);

        double mass = 0, sum = 0, sumOfSquares = 0;
        for (int bin = 0; bin < HistogramBins; bin++)
        {
            double offset = double.Lerp(low, high, (bin + 0.5) / HistogramBins);
            double noise = reading - sensor.Map(offset);
            double weight = Math.Exp(-(offset * offset / priorVariance + noise * noise / noiseVariance) / 2);
            mass += weight;
            sum += weight * offset;
            sumOfSquares += weight * offset * offset;
        }

        // This is the one measurement that takes a Kalman filter from its prior to that mean and variance.
        double mean = sum / mass, variance = sumOfSquares / mass - mean * mean;
        double kalmanGain = 1 - variance / priorVariance;
        return (mean / kalmanGain, variance / kalmanGain);
    }
}
