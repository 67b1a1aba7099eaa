using BioTrack.VideoTracking.SmallTargets;
using BioTrack.VideoTracking.SmallTargets.Detection;
using BioTrack.VideoTracking.SmallTargets.Selection;

namespace BioTrack.Sim.Tests.Offline.VideoTracking.SmallTargets;

public class GridEquationTests
{
    private readonly MotionModel motion = new(seconds: 0.004);

    [Fact]
    public void Speed_diffuses_by_one_interval_and_follows_Bayes()
    {
        var speeds = new SpeedWeights(SpeedWeights.Tabulate(speed => speed == 100 * SpeedWeights.Interval ? 1 : 0));

        speeds.Predict();
        Assert.Equal(1, speeds.Values.ToArray().Index().Sum(w => w.Item * Math.Pow(w.Index - 100, 2)), 0.01);

        speeds.Update(SpeedWeights.Tabulate(speed => speed > 100.5 * SpeedWeights.Interval ? 0.3 : 0.1));
        Assert.Equal(0.399 * 0.1 / (0.6995 * 0.1 + 0.3005 * 0.3), speeds.Values[100], 0.001);
    }

    [Fact]
    public void The_kernel_is_a_distribution_as_wide_as_the_speed()
    {
        // Group 32 is 250 pixels a second: two steps of the grid in an update.
        float[] kernel = KernelOf(group: 32);
        (double Steps, float Chance)[] moves =
        [
            .. from y in Enumerable.Range(-4, 9)
               from x in Enumerable.Range(-4, 9)
               select (double.Hypot(x, y), kernel[motion.Cell(x, y)]),
        ];

        Assert.Equal(1, moves.Sum(move => move.Chance), 1e-5);
        Assert.Equal(2, moves.Sum(move => move.Chance * move.Steps), 0.1);
    }

    [Fact]
    public void The_mask_admits_only_the_distances_that_a_speed_covers()
    {
        float[] agreement = new float[motion.Cells];

        motion.Agreement(OnlyGroup(32), agreement);

        Assert.Equal([0, 1, 1, 1, 0], Enumerable.Range(0, 5).Select(steps => agreement[motion.Cell(steps, 0)]));
    }

    [Fact]
    public void The_windowed_weights_agree_with_a_plain_filter_on_the_whole_grid()
    {
        const int Width = 2 * 14 - 1, Height = 2 * 9 - 1;
        float[] kernel = KernelOf(group: 25);
        var places = new PositionWeights(14, 9, motion);
        (int X, int Y)[] points =
            [.. from y in Enumerable.Range(0, Height) from x in Enumerable.Range(0, Width) select (x, y)];
        double[] plain = [.. points.Select(_ => 1.0)];
        (int X, int Y)?[] path = [(1, 1), (1, 0), null, (3, 2), null, null, (5, 3), (6, 3), null, null, null, (8, 6)];
        foreach ((int step, (int X, int Y)? seen) in path.Index())
        {
            places.Predict(kernel);
            if (seen is var (pixelX, pixelY)) places.Update(pixelX, pixelY);

            double Predicted((int X, int Y) to) => step == 0 ? 1 : points.Zip(plain)
                .Where(from => Math.Abs(from.First.X - to.X) <= 4 && Math.Abs(from.First.Y - to.Y) <= 4)
                .Sum(from => from.Second * kernel[motion.Cell(from.First.X - to.X, from.First.Y - to.Y)]);
            double Likelihood((int X, int Y) at) =>
                seen is var (x, y) ? Math.Exp(-Math.Pow(double.Hypot(at.X / 2.0 - x, at.Y / 2.0 - y) / 0.5, 2) / 2) : 1;
            plain = [.. points.Select(point => Predicted(point) * Likelihood(point))];

            (double bestX, double bestY, float weight) = places.Best!.Value;
            Assert.Equal(plain.Max() / plain.Sum(), weight, 1e-4);
            Assert.Equal(plain.Max() / plain.Sum(), plain[(int)(2 * bestY * Width + 2 * bestX)] / plain.Sum(), 1e-4);
        }
    }

    [Fact]
    public void The_measured_model_is_tuned_to_middling_speeds()
    {
        var model = ObservationModel.Measure(new Scenery(Planes.Of(1, 1, (_, _) => 0.6)), Timing.Paper, sweeps: 1);

        double[] meanBins =
            [.. model.Histograms.Select(fractions => fractions.Index().Sum(bin => bin.Index * bin.Item))];

        Assert.All(model.Histograms, fractions => Assert.Equal(1, fractions.Sum(), 1e-9));
        Assert.InRange(ObservationModel.Speeds[Array.IndexOf(meanBins, meanBins.Max())], 80, 280);
        Assert.InRange(meanBins[^1], 0, meanBins.Max() / 4);
    }

    private static float[] OnlyGroup(int group) =>
        [.. Enumerable.Range(0, SpeedWeights.Groups).Select(i => i == group ? 1f : 0)];

    private float[] KernelOf(int group)
    {
        var kernel = new Plane(motion.Cells, 1);
        motion.Kernel(OnlyGroup(group), kernel);
        return kernel.Values();
    }
}
