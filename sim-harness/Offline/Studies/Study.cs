using BioTrack.Studies.Attention;
using BioTrack.Studies.Dea;
using BioTrack.Studies.Fovea;
using BioTrack.Studies.Hap;
using BioTrack.VideoTracking.Boxes;

namespace BioTrack.Studies;

/// <summary>One paper's experiments, run again.</summary>
internal sealed record Study(string Name, string Subject, Func<StudySettings, StudyResult> Run)
{
    public static IReadOnlyList<Study> All { get; } =
    [
        new("hap", "Baum 2013: following a target through a short occlusion", HapStudy.Run),
        new("dea", "Baum 2013: learning what to do about a long occlusion", DeaStudy.Run),
        new("attention", "James 2019: keeping a small target in view among distractors", AttentionStudy.Run),
        new("fovea", "Li, Cochran and Martin: tracking with a foveal sensor", FoveaStudy.Run),
    ];
}

/// <param name="Full">The size that the docs quote. Otherwise a study takes under a minute.</param>
/// <param name="BackgroundFolder">What the user named, if anything, for <see cref="Backgrounds.Load"/>.</param>
/// <param name="Progress">Told the fraction done, from 0 to 1.</param>
internal sealed record StudySettings(
    int Seed = 1, bool Full = false, string? BackgroundFolder = null, Action<double>? Progress = null)
{
    /// <summary>A video of the user's to calibrate HAP on, and the target in its first frame.</summary>
    public (string Path, Box Target)? Clip { get; init; }

    /// <summary>The same settings for one of several stages, whose progress fills its own part of the bar.</summary>
    public StudySettings Stage(int index, int count) =>
        this with { Progress = fraction => Progress?.Invoke((index + fraction) / count) };

    /// <summary>The choice of highest merit, or the first of several such.</summary>
    public TChoice Best<TChoice>(IReadOnlyList<TChoice> choices, Func<TChoice, double> merit) =>
        choices.Zip(RunAll(choices, merit)).MaxBy(pair => pair.Second).First;

    /// <summary>Runs independent jobs on every core and reports progress. Results keep the order of the jobs.</summary>
    public TResult[] RunAll<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TJob, TResult> run)
    {
        var results = new TResult[jobs.Count];
        int done = 0;
        Parallel.For(0, jobs.Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            results[i] = run(jobs[i]);
            Progress?.Invoke((double)Interlocked.Increment(ref done) / jobs.Count);
        });
        return results;
    }
}

/// <summary>A paper's claim, with its value beside ours.</summary>
internal sealed record ClaimRow(string Claim, string Paper, string Measured, bool Holds);

internal sealed record StudyResult(IReadOnlyList<ClaimRow> Rows, IReadOnlyList<IFigure> Figures)
{
    /// <summary>The size of the run, and whatever else a reader needs to judge the rows.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Where the scenery came from, for a study that has any: <see cref="Backgrounds.Source"/>.</summary>
    public string? Backgrounds { get; init; }
}
