using System.Text;
using BioTrack.Files;
using BioTrack.Profiler.Player;
using Mono.Cecil;
using Mono.Cecil.Cil;
using static BioTrack.ImagePacker.PeFile;

namespace BioTrack.Profiler.NanoClr;

/// <summary>
/// Carries data into the interpreter, which can open no file. A carrier is an assembly whose one method returns one
/// long Base64 string. The metadata processor refuses more than 64 KB of strings, but the interpreter limits only where
/// a string starts. So an empty carrier is compiled once, and each real one is a copy with its last string replaced.
/// </summary>
internal static class InputSequence
{
    /// <summary>The frames of a chase this long fit the carriers of one run.</summary>
    public const int MaxChaseS = 200;

    /// <summary>One array of the interpreter holds 65,535 blocks of at least 12 bytes.</summary>
    private const int MaxBytes = 750_000;

    /// <summary>The interpreter loads 64 assemblies, and the program itself needs three.</summary>
    private const int MaxCarriers = 61;

    private const string Placeholder = "(the data goes here)";

    private const int StringTable = 11;

    /// <summary>Writes the .dll of carrier 0, without data.</summary>
    public static void WriteEmpty(string path, AssemblyNameReference mscorlib)
    {
        using var assembly = AssemblyDefinition.CreateAssembly(
            new AssemblyNameDefinition(TickInput.CarrierName(0), new Version(1, 0, 0, 0)),
            TickInput.CarrierName(0),
            ModuleKind.Dll);
        ModuleDefinition module = assembly.MainModule;
        module.AssemblyReferences.Add(mscorlib);
        var type = new TypeDefinition("", TickInput.CarrierName(0), TypeAttributes.Public, module.TypeSystem.Object);
        var read = new MethodDefinition(
            TickInput.CarrierMethod, MethodAttributes.Public | MethodAttributes.Static, module.TypeSystem.String);
        ILProcessor il = read.Body.GetILProcessor();
        il.Emit(OpCodes.Ldstr, Placeholder);
        il.Emit(OpCodes.Ret);
        type.Methods.Add(read);
        module.Types.Add(type);
        assembly.Write(path);
    }

    /// <summary>The .pe files of as many carriers as the records need, made from that of the empty one.</summary>
    public static byte[][] Pack(byte[] empty, IEnumerable<byte[]> records)
    {
        List<List<byte>> carriers = [[]];
        foreach (byte[] record in records)
        {
            if (carriers[^1].Count + sizeof(int) + record.Length > MaxBytes) carriers.Add([]);
            carriers[^1].AddRange([.. BitConverter.GetBytes(record.Length), .. record]);
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(carriers.Count, MaxCarriers, nameof(records));
        return [.. carriers.Select((data, number) => Fill(empty, number, [.. data]))];
    }

    private static byte[] Fill(byte[] empty, int number, byte[] data)
    {
        int textAt = empty.AsSpan().IndexOf(Encoding.ASCII.GetBytes(Placeholder));
        if (!IsVersion1(empty) || textAt < HeaderBytes)
            throw new InputException("The metadata processor does not write version 1 .pe files. Use its release 3.0.");
        int nextTableAt = TableStart(empty, StringTable + 1);
        if (empty.AsSpan((textAt + Placeholder.Length)..nextTableAt).ContainsAnyExcept((byte)0))
            throw new InputException("The metadata processor orders strings in an unknown way. Use its release 3.0.");

        byte[] text = Encoding.ASCII.GetBytes($"{Convert.ToBase64String(data)}\0");
        int padding = -(textAt + text.Length) & (TableAlignment - 1);
        byte[] carrier = [.. empty.AsSpan(0, textAt), .. text, .. new byte[padding], .. empty.AsSpan(nextTableAt)];
        int nameAt = carrier.AsSpan().IndexOf(Encoding.ASCII.GetBytes(TickInput.CarrierName(0)));
        Encoding.ASCII.GetBytes(TickInput.CarrierName(number), carrier.AsSpan(nameAt));

        carrier[PaddingsAt + StringTable] = (byte)padding;
        for (int table = StringTable + 1; table < Tables; table++)
        {
            uint start = (uint)(TableStart(empty, table) + carrier.Length - empty.Length);
            Write(carrier, TableStartsAt + table * sizeof(int), start);
        }

        UpdateCrcs(carrier);
        return carrier;
    }
}
