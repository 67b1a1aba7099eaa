using System.Globalization;
using BioTrack.Files;

namespace BioTrack.Profiler.NanoClr;

/// <summary>Counts native instructions between the two marks that the player sets round each tick.</summary>
internal sealed class Callgrind(NanoTool valgrind)
{
    private const string CountsFile = "callgrind.out", TotalPrefix = "totals:";
    private const string NativeGc = "Library_corlib_native_System_GC::";

    public static Callgrind Find(Func<string, string?> environment) => new(
        NanoTool.Find(environment, setting: null, "valgrind")
        ?? throw new InputException("--callgrind needs valgrind on PATH."));

    public NanoTool Around(NanoTool interpreter) => new(
    [
        .. valgrind.Command,
        "--tool=callgrind",
        "--quiet",
        "--combine-dumps=yes",
        "--dump-line=no",

        // This keeps to the interpreter's thread. The nanoclr tool has others, which compile .NET code meanwhile.
        "--toggle-collect=nanoCLR_Run",
        $"--callgrind-out-file={CountsFile}",
        $"--zero-before={NativeGc}{nameof(GC.ReRegisterForFinalize)}*",
        $"--dump-before={NativeGc}{nameof(GC.SuppressFinalize)}*",
        .. interpreter.Command,
    ]);

    /// <summary>One count for each tick of the last run in a folder. The dump at exit is left out.</summary>
    public static long[] Read(string folder)
    {
        string path = Path.Combine(folder, CountsFile);
        long[] counts =
        [
            .. File.ReadLines(path).Where(line => line.StartsWith(TotalPrefix, StringComparison.Ordinal))
                .Select(line => long.Parse(line[TotalPrefix.Length..], CultureInfo.InvariantCulture)).SkipLast(1),
        ];
        File.Delete(path);
        return counts;
    }
}
