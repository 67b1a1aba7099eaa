using static BioTrack.Studies.Hap.SyntheticClip;

namespace BioTrack.Studies.Hap;

/// <summary>
/// The experiments on the grey square. Each tunes its trackers first, on clips that it does not score.
/// </summary>
internal static class OcclusionExperiments
{
    private const int WidthClips = 100, ErrorClips = 150, TuningClips = 60;
    private const double QuotedWidths = 2.5, PaperHap = 0.8, PaperKalman = 0.666, Near = 0.1;
    private const float MostHeadingRadians = MathF.PI / 6;

    private static readonly double[] OccluderWidths = [0.5, 1, 1.25, 1.5, 2, QuotedWidths, 3, 3.5, 4];

    /// <summary>Figure 3: success against the width of the occluder.</summary>
    public static (StudyResult Result, float Th2) Widths(Random seeds, StudySettings settings)
    {
        static SquareClip Clip(int seed, double widths) => new(new Random(seed), (float)widths * TargetPixels);
        SquareClip[] training = [.. HapStudy.Seeds(seeds, TuningClips, settings)
            .Select((seed, i) => Clip(seed, OccluderWidths[i % OccluderWidths.Length]))];
        FilterTuning[] trackers = Tune(training, result => result.Success ? 1 : 0, settings.Stage(0, 2));

        int[] clips = HapStudy.Seeds(seeds, WidthClips, settings);
        double[][][] successes = [.. settings.Stage(1, 2)
            .RunAll(
                [.. trackers.SelectMany(_ => OccluderWidths, (tracker, widths) => (tracker, widths))],
                job => clips.Select(seed => Clip(seed, job.widths).Track(job.tracker).Success ? 1.0 : 0).ToArray())
            .Chunk(OccluderWidths.Length)];

        int quoted = Array.IndexOf(OccluderWidths, QuotedWidths), full = Array.IndexOf(OccluderWidths, 1.5);
        (double[] kalman, double[] hap) = (successes[1][quoted], successes[2][quoted]);
        double alone = successes[0][full].Average();
        var difference = PairedDifference.Of(hap, kalman);
        ClaimRow[] rows =
        [
            new("MS overcomes a full occlusion (1.5 widths)", "generally not", $"{alone:0.0%}", alone < 0.5),
            new("Success of HAP at 2.5 widths", $"{PaperHap:0%}", $"{hap.Average():0.0%}",
                Math.Abs(hap.Average() - PaperHap) <= Near),
            new("Success of MS-KF at 2.5 widths", $"{PaperKalman:0.0%}", $"{kalman.Average():0.0%}",
                Math.Abs(kalman.Average() - PaperKalman) <= Near),
            new("HAP beats MS-KF at 2.5 widths", "yes", $"by {difference}", difference.IsClear),
            HapCalibration.ThresholdRow(trackers[2].DoubtBelow),
        ];
        var figure = new LineChart(
            "hap-occluder-width", "Overcoming an occlusion", "Width of the occluder, in widths of the target",
            "Success (%)",
            [.. trackers.Zip(successes, (tracker, row) =>
                new Curve(tracker.Label, OccluderWidths, [.. row.Select(cell => 100 * cell.Average())]))]);
        var result = new StudyResult(rows, [figure, HapCalibration.Draw(training[quoted].Clip, trackers[2])])
        {
            Notes = [$"Widths: {clips.Length} clips each; {trackers[2]}."],
        };
        return (result, trackers[2].DoubtBelow);
    }

    /// <summary>The mean distance from the target over clips of other speeds, directions and occluders.</summary>
    public static StudyResult Errors(Random seeds, StudySettings settings)
    {
        SquareClip[] training = [.. HapStudy.Seeds(seeds, TuningClips, settings).Select(Varied)];
        FilterTuning[] trackers = Tune(training, result => -result.MeanErrorPixels, settings.Stage(0, 2));
        SquareClip[] clips = [.. HapStudy.Seeds(seeds, ErrorClips, settings).Select(Varied)];
        double[][] errors = settings.Stage(1, 2)
            .RunAll(trackers, tracker => clips.Select(clip => clip.Track(tracker).MeanErrorPixels).ToArray());

        const double NearFactor = 1.5;
        ClaimRow Row(int tracker, double paper) => new(
            $"Mean error of {trackers[tracker].Label}", $"{paper} px", $"{errors[tracker].Average():0} px",
            Math.Abs(Math.Log(errors[tracker].Average() / paper)) <= Math.Log(NearFactor));
        bool ordered =
            PairedDifference.Of(errors[0], errors[1]).IsClear && PairedDifference.Of(errors[1], errors[2]).IsClear;
        ClaimRow order = new("HAP errs least and MS most", "yes", ordered ? "yes" : "no", ordered);
        return new StudyResult([Row(2, 22), Row(1, 119), Row(0, 318), order], [])
        {
            Notes = [$"Errors: {clips.Length} clips; {trackers[2]}."],
        };
    }

    private static SquareClip Varied(int seed)
    {
        var random = new Random(seed);
        float Between(float least, float most) => float.Lerp(least, most, random.NextSingle());
        return new SquareClip(
            random, Between(1, 3) * TargetPixels, Between(0.5f, 1.5f) * UsualSpeedPixels,
            Between(-MostHeadingRadians, MostHeadingRadians));
    }

    /// <summary>MS, MS-KF and HAP. As in the paper, R is what suits MS-KF best, and HAP has to take it.</summary>
    private static FilterTuning[] Tune(
        SquareClip[] clips, Func<(bool Success, double MeanErrorPixels), double> merit, StudySettings settings)
    {
        FilterTuning kalman = settings.Stage(0, 2)
            .Best(FilterTuning.KalmanChoices, choice => clips.Average(clip => merit(clip.Track(choice))));
        float th2 =
            HapCalibration.Threshold(
                clips.SelectMany(clip => clip.Clip.Resemblances(FilterTuning.MeanShiftAlone)[0]))!.Value;
        FilterTuning[] choices = kalman.HapChoices(th2);
        FilterTuning hap =
            HapCalibration.Best(choices, settings.Stage(1, 2).RunAll(clips, clip => clip.Clip.Resemblances(choices)));
        return [FilterTuning.MeanShiftAlone, kalman, hap];
    }
}
