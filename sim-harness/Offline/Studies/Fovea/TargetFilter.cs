namespace BioTrack.Studies.Fovea;

/// <summary>The Kalman filter for Li's target (equations 1, 3 and 4), whose first state is its position.</summary>
internal sealed class TargetFilter(double driveVariance)
{
    // A = [Keep, Turn; -Turn, Keep]. The noise drives the second state.
    private const double Keep = 0.75;
    private const double Turn = 0.20;
    private const int StepsToSettle = 200;

    private double drift;
    private double covariance;
    private double driftVariance;

    public double Position { get; private set; }
    public double Variance { get; private set; }

    public static (double Position, double Drift) Move(double position, double drift) =>
        (Keep * position + Turn * drift, Keep * drift - Turn * position);

    /// <summary>The mean-square error with a linear sensor: the fixed point of the Riccati equation.</summary>
    public static double SteadyVariance(double driveVariance, double noiseVariance, double slope)
    {
        var filter = new TargetFilter(driveVariance);
        for (int step = 0; step < StepsToSettle; step++)
        {
            filter.Predict();
            filter.Update(0, noiseVariance / (slope * slope));
        }

        return filter.Variance;
    }

    public void Predict()
    {
        (Position, drift) = Move(Position, drift);

        // A P Aᵀ: move the columns, then the rows.
        (double a, double c) = Move(Variance, covariance);
        (double b, double d) = Move(covariance, driftVariance);
        (Variance, covariance) = Move(a, b);
        driftVariance = Move(c, d).Drift + driveVariance;
    }

    /// <param name="offset">The measured position less the predicted one.</param>
    public void Update(double offset, double offsetVariance)
    {
        double positionGain = Variance / (Variance + offsetVariance);
        double driftGain = covariance / (Variance + offsetVariance);
        Position += positionGain * offset;
        drift += driftGain * offset;
        driftVariance -= driftGain * covariance;
        covariance *= 1 - positionGain;
        Variance *= 1 - positionGain;
    }
}
