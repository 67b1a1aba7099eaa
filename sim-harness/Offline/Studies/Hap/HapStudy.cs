namespace BioTrack.Studies.Hap;

/// <summary>Baum 2013, section 4.1: mean shift alone (MS), with a Kalman filter (MS-KF), and with HAP.</summary>
internal static class HapStudy
{
    private const int Stages = 5;

    public static StudyResult Run(StudySettings settings)
    {
        if (settings.Clip is var (path, target)) return ClipCalibration.Run(path, target, settings);

        var seeds = new Random(settings.Seed);
        (StudyResult widths, float th2) = OcclusionExperiments.Widths(seeds, settings.Stage(0, Stages));
        StudyResult[] parts =
        [
            widths,
            OcclusionExperiments.Errors(seeds, settings.Stage(1, Stages)),
            PursuitExperiment.Run(withRate: false, th2, seeds, settings.Stage(2, Stages)),
            PursuitExperiment.Run(withRate: true, th2, seeds, settings.Stage(3, Stages)),
            CoverExperiment.Run(seeds, settings.Stage(4, Stages)),
        ];
        return new StudyResult([.. parts.SelectMany(part => part.Rows)], [.. parts.SelectMany(part => part.Figures)])
        {
            Notes = [.. parts.SelectMany(part => part.Notes)],
        };
    }

    /// <summary>As many trials as the paper's, or ten times as many at the full size.</summary>
    public static int[] Seeds(Random seeds, int count, StudySettings settings) =>
        [.. Enumerable.Range(0, settings.Full ? 10 * count : count).Select(_ => seeds.Next())];
}
