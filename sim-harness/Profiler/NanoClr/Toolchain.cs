using BioTrack.Files;

namespace BioTrack.Profiler.NanoClr;

/// <summary>nanoFramework's interpreter for desktops, and the metadata processor that makes its .pe files.</summary>
internal sealed record Toolchain(NanoTool Interpreter, NanoTool Processor)
{
    public const string InterpreterSetting = "BIOTRACK_NANOCLR", ProcessorSetting = "BIOTRACK_MDP";

    private const string InterpreterName = "nanoclr", ProcessorName = "nanoFramework.Tools.MetadataProcessor";

    private const string NoInterpreter = $"{InterpreterName} is not on PATH. "
        + $"Run `dotnet tool install -g nanoclr`, or set {InterpreterSetting} to its path.";

    private const string NoProcessor = $"{ProcessorName} is not on PATH. "
        + $"Unpack the package {ProcessorName}.CLI 3.0 and set {ProcessorSetting} to its program.";

    /// <param name="environment">Gives the value of an environment variable.</param>
    /// <exception cref="InputException">One is missing. The message says how to get it.</exception>
    public static Toolchain Find(Func<string, string?> environment)
    {
        NanoTool? interpreter = NanoTool.Find(environment, InterpreterSetting, InterpreterName);
        NanoTool? processor = NanoTool.Find(environment, ProcessorSetting, ProcessorName);
        if (interpreter is not null && processor is not null) return new Toolchain(interpreter, processor);

        List<string> missing = [];
        if (interpreter is null) missing.Add(NoInterpreter);
        if (processor is null) missing.Add(NoProcessor);
        throw new InputException(string.Join("\n", missing));
    }
}
