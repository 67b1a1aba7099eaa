using System.Text.RegularExpressions;

namespace BioTrack.Studies.Fovea;

/// <summary>Li's figures 3 to 5: how much sensor noise each pre-estimator bears at a mean-square error of 1.</summary>
internal static class FoveaStudy
{
    private const double ContourError = 1;
    private const double MostNoise = 200;
    private const double LeastNoise = 1e-4;
    private const int Bisections = 5;
    private const double Tie = 1.01;
    private const PreEstimation Improved = PreEstimation.ImprovedStatisticalInverse;

    // The paper gives no values for its figures 3 and 4.
    private const double CalmDrive = 1;
    private const double SmallNoise = 0.05;
    private const double LargerNoise = 2;
    private const int PlottedSteps = 100;

    /// <summary>Below a drive of about 2, the error is under 1 with no sensor at all.</summary>
    private static readonly double[] Drives = [2.5, 3.5, 5, 7, 10, 15, 25, 50];
    private static readonly double[] GridDrives = [0.1, 1, 10, 100], GridNoises = [0.01, 0.1, 1, 10];
    private static readonly PreEstimation[] Methods = Enum.GetValues<PreEstimation>();
    private static readonly double[] AllFovea = Bound(FovealSensor.FoveaSlope);
    private static readonly double[] NoFovea = Bound(FovealSensor.PeripherySlope);

    public static StudyResult Run(StudySettings settings)
    {
        int steps = settings.Full ? 100_000 : 5_000;
        FovealSensor[] sensors = [FovealSensor.PiecewiseLinear, FovealSensor.Arctangent];
        FoveaTrial[] trials =
        [
            .. from sensor in sensors
               from method in Methods
               from drive in Drives
               select new FoveaTrial(sensor, method, drive, settings.Seed),
        ];
        double[][][] contours = [.. settings
            .RunAll(trials, trial => BearableNoise(noise => trial.MeanSquareError(noise, steps)))
            .Chunk(Drives.Length).Chunk(Methods.Length)];

        var calm = new FoveaTrial(FovealSensor.PiecewiseLinear, Improved, CalmDrive, settings.Seed);
        return new StudyResult(
            [.. CalmClaims(calm, steps), .. GridClaims(settings, steps), .. ContourClaims(contours[0], contours[1])],
            [
                PathFigure(calm, SmallNoise, "small"), PathFigure(calm, LargerNoise, "larger"),
                .. sensors.Zip(contours, ContourFigure),
            ])
        {
            Notes = [$"{steps:N0} steps a run, at {Drives.Length} driving variances from {Drives[0]} to {Drives[^1]}."],
        };
    }

    /// <summary>The largest noise variance that keeps the error within the contour's, or NaN if none does.</summary>
    public static double BearableNoise(Func<double, double> errorAt)
    {
        // From above and in short strides, because a mismatched filter's error can rise again as the noise falls.
        const double Stride = 1.4;
        double low = MostNoise;
        while (errorAt(low) > ContourError)
        {
            low /= Stride;
            if (low < LeastNoise) return double.NaN;
        }

        double high = low * Stride;
        for (int i = 0; i < Bisections; i++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = errorAt(middle) > ContourError ? (low, middle) : (middle, high);
        }

        return Math.Sqrt(low * high);
    }

    private static double[] Bound(double slope) =>
        [.. Drives.Select(drive => BearableNoise(noise => TargetFilter.SteadyVariance(drive, noise, slope)))];

    private static IEnumerable<ClaimRow> CalmClaims(FoveaTrial calm, int steps)
    {
        const double NearlyAll = 0.99, Near = 1.1;
        double InFovea(double noise) => calm.Follow(noise).Take(steps)
            .Average(step => Math.Abs(step.Target - step.Gaze) <= FovealSensor.FoveaRadius ? 1 : 0);

        (double small, double larger) = (InFovea(SmallNoise), InFovea(LargerNoise));
        yield return new("Readings inside the fovea, small noise", "all", $"{small:0.0%}", small >= NearlyAll);
        yield return new("Readings inside the fovea, larger noise", "most", $"{larger:0.0%}", larger > 0.5);

        double ratio = calm.MeanSquareError(SmallNoise, steps)
            / OnLinearSensor(calm, FovealSensor.FoveaSlope).MeanSquareError(SmallNoise, steps);
        yield return new(
            "The error approaches an all-fovea sensor's", "in some cases",
            $"{ratio:0.00} times as large at small noise", ratio <= Near);
    }

    /// <summary>The same path and noise through a linear sensor, so that chance cancels from a comparison.</summary>
    private static FoveaTrial OnLinearSensor(FoveaTrial trial, double slope) =>
        trial with { Sensor = FovealSensor.Linear(slope), Method = PreEstimation.StatisticalInverse };

    /// <summary>"Always" and "a wide range" speak of both variances, not only of those on one contour.</summary>
    private static IEnumerable<ClaimRow> GridClaims(StudySettings settings, int steps)
    {
        (double Drive, double Noise)[] grid =
            [.. from drive in GridDrives from noise in GridNoises select (drive, noise)];
        (double Ratio, bool IsBest)[] points = (settings with { Progress = null }).RunAll(grid, point =>
        {
            var trial = new FoveaTrial(FovealSensor.PiecewiseLinear, Improved, point.Drive, settings.Seed);
            double[] errors =
                [.. Methods.Select(method => (trial with { Method = method }).MeanSquareError(point.Noise, steps))];
            double without = OnLinearSensor(trial, FovealSensor.PeripherySlope).MeanSquareError(point.Noise, steps);
            return (errors[(int)Improved] / without, errors[(int)Improved] <= errors.Min() * Tie);
        });

        (double least, double most) = (points.Min(point => point.Ratio), points.Max(point => point.Ratio));
        yield return new(
            "A fovea has less error than none", "always",
            $"{least:0.000} to {most:0.000} times as much, at {grid.Length} pairs of variances", most < 1);
        int best = points.Count(point => point.IsBest);
        yield return new(
            "The improved statistical inverse has least error", "over a wide range",
            $"within 1% of the least at {best} of {grid.Length} pairs", best > grid.Length / 2);
    }

    private static IEnumerable<ClaimRow> ContourClaims(double[][] piecewise, double[][] arctangent)
    {
        yield return BeatsNoFovea("A fovea beats no fovea", "always", piecewise[(int)Improved]);
        yield return BeatsNoFovea("So does an arctangent fovea", "not simulated", arctangent[(int)Improved]);

        int best = CountDrives(i => piecewise[(int)Improved][i] == piecewise.Max(contour => contour[i]));
        yield return new(
            "The improved statistical inverse bears most noise", "over a wide range",
            $"at {best} of {Drives.Length} drives", best > Drives.Length / 2);

        static int Between(double[] contour) => CountDrives(i => contour[i] >= NoFovea[i] && contour[i] <= AllFovea[i]);
        foreach ((PreEstimation method, double[] contour, double[] smooth) in Methods.Zip(piecewise, arctangent))
        {
            int between = Between(contour);
            yield return new(
                $"Between the bounds: {Label(method)}", "figure 5",
                $"at {between} of {Drives.Length} drives (arctangent: {Between(smooth)})", between == Drives.Length);
        }
    }

    private static ClaimRow BeatsNoFovea(string claim, string paper, double[] contour)
    {
        double[] ratios = [.. contour.Zip(NoFovea, (with, without) => double.IsNaN(with) ? 0 : with / without)];
        return new(claim, paper, $"bears {ratios.Min():0.0} to {ratios.Max():0} times the noise", ratios.Min() > 1);
    }

    private static int CountDrives(Func<int, bool> holds) => Enumerable.Range(0, Drives.Length).Count(holds);

    private static LineChart ContourFigure(FovealSensor sensor, double[][] contours) => new(
        $"fovea-contours-{sensor.Name}", $"Mean-square error of 1, {sensor.Name} sensor (higher is better)",
        "Driving variance", "Sensor noise variance",
        [
            .. Methods.Zip(contours, (method, contour) => new Curve(Label(method), Drives, contour)),
            new("all fovea (upper)", Drives, AllFovea) { IsReference = true },
            new("no fovea (lower)", Drives, NoFovea) { IsReference = true },
        ])
    { LogY = true };

    private static LineChart PathFigure(FoveaTrial trial, double noise, string size)
    {
        (double Target, double Gaze, double Estimate)[] path = [.. trial.Follow(noise).Take(PlottedSteps)];
        double[] time = [.. Enumerable.Range(0, PlottedSteps).Select(step => (double)step)];
        Curve Edge(string label, double side) =>
            new(label, time, [.. path.Select(step => step.Gaze + side)]) { IsReference = true };

        return new LineChart(
            $"fovea-path-{size}-noise", $"The target and the fovea, sensor noise variance {noise}", "Step", "Position",
            [
                new("target", time, [.. path.Select(step => step.Target)]),
                Edge("edges of the fovea", FovealSensor.FoveaRadius), Edge("", -FovealSensor.FoveaRadius),
            ]);
    }

    private static string Label(PreEstimation method) =>
        Regex.Replace(method.ToString(), @"\B[A-Z]", " $0").ToLowerInvariant().Replace(" gain", "-gain");
}
