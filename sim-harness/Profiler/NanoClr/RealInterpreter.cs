using BioTrack.ImagePacker;
using BioTrack.Profiler.Player;
using Mono.Cecil;

namespace BioTrack.Profiler.NanoClr;

/// <summary>The core and the player as .pe files in a scratch folder, and the interpreter to run them.</summary>
internal sealed class RealInterpreter(Toolchain tools, CancellationToken cancel) : IDisposable
{
    private static readonly string[] Program = [NanoBuild.Library, NanoBuild.Core, NanoBuild.Player];

    private readonly string _folder = Directory.CreateTempSubdirectory("biotrack-").FullName;
    private byte[]? _emptyCarrier;

    // The nanoclr tool wants the verb. The bare runner that is built with the interpreter's library refuses it.
    private string[] _verb = ["run"];

    /// <summary>Where set, it also counts the native instructions of each tick.</summary>
    public Callgrind? Counter { get; init; }

    /// <summary>The native instructions of each tick of the last chase, if they were counted.</summary>
    public long[] Instructions => Counter is null ? [] : Callgrind.Read(_folder);

    /// <summary>Plays a chase from its start, and returns each tick's <see cref="ReplayRunner.Output"/>.</summary>
    public string[] Play(byte[] setup, IReadOnlyList<byte[]> inputs)
    {
        _emptyCarrier ??= Compile();
        byte[][] carriers = InputSequence.Pack(_emptyCarrier, [setup, .. inputs]);
        for (int carrier = 0; carrier < carriers.Length; carrier++)
            File.WriteAllBytes(PathOf($"{TickInput.CarrierName(carrier)}.pe"), carriers[carrier]);
        IEnumerable<string> names = Program.Concat(Enumerable.Range(0, carriers.Length).Select(TickInput.CarrierName));
        string[] files = [.. names.Select(name => $"{name}.pe")];

        NanoTool tool = Counter?.Around(tools.Interpreter) ?? tools.Interpreter;
        string[] Run() => tool.Run(_folder, [.. _verb, "--assemblies", .. files], cancel);
        string[] printed = Run();
        if (printed.Any(line => line.Contains("unexpected argument 'run'")))
        {
            _verb = [];
            printed = Run();
        }

        ILookup<bool, string> isTick = printed.ToLookup(
            line => line.StartsWith(TickInput.OutputPrefix, StringComparison.Ordinal));
        string[] outputs = [.. isTick[true].Select(line => line[TickInput.OutputPrefix.Length..])];
        return outputs.Length == inputs.Count
            ? outputs
            : throw tools.Interpreter.Failure(
                $"played {outputs.Length} of a chase's {inputs.Count} ticks", [.. isTick[false]]);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private byte[] Compile()
    {
        foreach (string name in Program) File.WriteAllBytes(PathOf($"{name}.dll"), NanoBuild.Dll(name));
        File.WriteAllBytes(PathOf($"{NanoBuild.Library}.pe"), NanoBuild.LibraryPe());
        using (var library = AssemblyDefinition.ReadAssembly(PathOf($"{NanoBuild.Library}.dll")))
            InputSequence.WriteEmpty(PathOf($"{TickInput.CarrierName(0)}.dll"), library.Name);

        Compile(NanoBuild.Core, NanoBuild.Library);
        Compile(NanoBuild.Player, NanoBuild.Library, NanoBuild.Core);
        foreach (string path in Program.Select(name => PathOf($"{name}.pe")))
        {
            byte[] pe = File.ReadAllBytes(path);
            if (PeFile.IsVersion1(pe)) PeFile.RoundFrameSizes(pe);
            File.WriteAllBytes(path, pe);
        }

        return Compile(TickInput.CarrierName(0), NanoBuild.Library);
    }

    private byte[] Compile(string name, params string[] references)
    {
        IEnumerable<string> hints =
            references.SelectMany(reference => (string[])["-loadHints", reference, PathOf($"{reference}.dll")]);
        string pe = PathOf($"{name}.pe");
        string[] printed =
            tools.Processor.Run(_folder, [.. hints, "-parse", PathOf($"{name}.dll"), "-compile", pe, "false"], cancel);

        // It writes the .pdbx last, so a .pe without one may be cut short.
        return File.Exists(pe) && File.Exists(PathOf($"{name}.pdbx"))
            ? File.ReadAllBytes(pe)
            : throw tools.Processor.Failure($"did not compile {name}", printed);
    }

    private string PathOf(string file) => Path.Combine(_folder, file);
}
