using BioTrack.Files;

namespace BioTrack.Simulator.Evaluation.Output;

/// <summary>What `bench --out` writes.</summary>
internal static class BenchFiles
{
    /// <summary>Finds a fault in the folder before the trials are run, not after.</summary>
    public static void Prepare(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder)) throw new InputException("--out: name a folder.");
        if (File.Exists(folder)) throw new InputException($"{folder}: is a file; --out names a folder.");
        Directory.CreateDirectory(folder);
    }

    /// <summary>Returns the names written. The data go first, since a chart can be drawn again from them.</summary>
    public static string[] Write(string folder, BenchReport report, Trial[] trials)
    {
        List<string> names = [];
        string Place(string name)
        {
            names.Add(name);
            return Path.Join(folder, name);
        }

        BenchTables.WriteTrials(Place("trials.csv"), trials);
        BenchTables.WriteFailures(Place("failures.csv"), report.Failures);
        OutputFile.Write(Place("results.json"), file => ResultJson.Write(file, report));
        if (report.Run.Sweep.Count > 0) SweepChart.Draw(report).Save(Place("sweep.png"));
        else CaptureChart.Draw(report).Save(Place("capture.png"));
        if (report.Learning.Length > 0) LearningChart.Draw(report).Save(Place("learning.png"));
        return [.. names];
    }
}
