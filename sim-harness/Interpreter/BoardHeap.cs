using System.Reflection;
using System.Text;

namespace BioTrack.Interpreter;

/// <summary>Sizes live objects as the interpreter lays them out on a 32-bit board.</summary>
internal static class BoardHeap
{
    /// <summary>The heap comes in blocks. An object takes one, and one more for each field, whatever its type.</summary>
    private const int BlockBytes = 12;

    private const int ArrayHeaderBytes = BlockBytes + 8;

    // What loading an assembly keeps on the heap for each thing that it defines. Code stays in flash.
    private const int TypeBytes = 8, MethodBytes = 3, FieldBytes = 2;

    /// <summary>mscorlib's tables and the main thread, as measured on the 64-bit build, where they are larger.</summary>
    private const int RuntimeBytes = 6300;

    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic;
    private const BindingFlags Any = Declared | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>
    /// Everything reachable from the roots and from the statics of the firmware's assemblies, with those assemblies'
    /// tables and the runtime's own needs. An object of another assembly counts with its fields, but
    /// what they refer to does not.
    /// </summary>
    public static int BytesInUse(Assembly[] firmware, params object[] roots)
    {
        Type[] types = [.. firmware.SelectMany(assembly => assembly.GetTypes())];
        FieldInfo[] statics = [.. types.Where(type => !type.Name.StartsWith("<Private", StringComparison.Ordinal))
            .SelectMany(type => type.GetFields(Declared | BindingFlags.Static)).Where(field => !field.IsLiteral)];
        int tables = statics.Length * BlockBytes + types.Sum(type => TypeBytes
            + (type.GetMethods(Any).Length + type.GetConstructors(Any).Length) * MethodBytes
            + type.GetFields(Any).Count(field => !field.IsLiteral) * FieldBytes);
        return RuntimeBytes + tables + ObjectBytes(firmware, [.. roots, .. statics.Select(field => field.GetValue(null))]);
    }

    public static int ObjectBytes(Assembly[] firmware, params object?[] roots)
    {
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        Stack<object?> waiting = new(roots);
        int blocks = 0;
        while (waiting.TryPop(out object? next))
        {
            if (next is null || FitsInBlock(next.GetType()) || !seen.Add(next)) continue;
            blocks += Blocks(next);
            foreach (object? held in HeldBy(next, firmware)) waiting.Push(held);
        }

        return blocks * BlockBytes;
    }

    private static int Blocks(object value) => value switch
    {
        string text => Cover(BlockBytes + Encoding.UTF8.GetByteCount(text) + 1),
        Array array => Cover(ArrayHeaderBytes + array.Length * ElementBytes(array.GetType().GetElementType()!)),
        _ => 1 + Fields(value.GetType()).Count(),
    };

    private static IEnumerable<object?> HeldBy(object value, Assembly[] firmware) => value switch
    {
        Array array => FitsInBlock(array.GetType().GetElementType()!) ? [] : array.Cast<object?>(),
        Delegate call => [call.Target],
        _ => firmware.Contains(value.GetType().Assembly) ? Fields(value.GetType()).Select(f => f.GetValue(value)) : [],
    };

    private static IEnumerable<FieldInfo> Fields(Type? type) =>
        type is null ? [] : type.GetFields(Declared | BindingFlags.Instance).Concat(Fields(type.BaseType));

    private static bool FitsInBlock(Type type) => type.IsPrimitive || type.IsEnum;

    private static int ElementBytes(Type type) =>
        FitsInBlock(type) ? System.Runtime.CompilerServices.RuntimeHelpers.SizeOf(type.TypeHandle) : BlockBytes;

    private static int Cover(int bytes) => (bytes + BlockBytes - 1) / BlockBytes;
}
