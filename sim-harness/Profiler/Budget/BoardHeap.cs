using System.Device.Gpio;
using System.Reflection;
using System.Text;
using BioTrack.Core;
using BioTrack.Esp32;
using BioTrack.Esp32.Drive;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.VirtualBoard;

namespace BioTrack.Profiler.Budget;

/// <summary>Sizes live objects as the interpreter lays them out on a 32-bit board.</summary>
internal static class BoardHeap
{
    /// <summary>The device libraries' tables and objects, as measured on the 32-bit interpreter.</summary>
    public const int DeviceLibraryBytes = 13_300;

    /// <summary>The heap comes in blocks. An object takes one, and one for each field, whatever its type.</summary>
    private const int BlockBytes = 12;

    private const int ArrayHeaderBytes = BlockBytes + 8;

    // What loading an assembly keeps on the heap for each thing that it defines. Code stays in flash.
    private const int TypeBytes = 8, MethodBytes = 3, FieldBytes = 2;

    /// <summary>mscorlib's tables and the main thread, measured in the same way.</summary>
    private const int RuntimeBytes = 4700;

    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic;
    private const BindingFlags Any = Declared | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>
    /// What the whole firmware holds once it has started, with its shortest history. No tick adds to that.
    /// </summary>
    public static int BytesInUse()
    {
        var board = new Board(new Simulation(ScenarioFile.Load("open"), seed: 1)) { FreeHeapBytes = 0 };
        ControlLoop? loop = null;
        board.Execute(() =>
        {
            var gpio = new GpioController();
            loop = new ControlLoop(gpio, new MotorGate(gpio));
        });

        // The virtual board's assembly also holds the stand-ins for the device libraries.
        Type[] types = [.. TypesBeside(typeof(Robot)), .. TypesBeside(typeof(ControlLoop))];
        FieldInfo[] statics =
            [.. types.SelectMany(type => type.GetFields(Declared | BindingFlags.Static))
                .Where(field => !field.IsLiteral)];
        int tables = statics.Length * BlockBytes + types.Sum(type => TypeBytes
            + (type.GetMethods(Any).Length + type.GetConstructors(Any).Length) * MethodBytes
            + type.GetFields(Any).Count(field => !field.IsLiteral) * FieldBytes);
        return RuntimeBytes + tables + ObjectBytes(types, [loop, .. statics.Select(field => field.GetValue(null))]);
    }

    /// <summary>All the roots reach. A foreign object counts with its fields, but not what they refer to.</summary>
    public static int ObjectBytes(Type[] firmware, params object?[] roots)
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

    private static IEnumerable<Type> TypesBeside(Type top) => top.Assembly.GetTypes()
        .Where(type => type.Namespace?.StartsWith(top.Namespace!, StringComparison.Ordinal) == true);

    private static int Blocks(object value) => value switch
    {
        string text => Cover(BlockBytes + Encoding.UTF8.GetByteCount(text) + 1),
        Array array => Cover(ArrayHeaderBytes + array.Length * ElementBytes(array.GetType().GetElementType()!)),
        _ => 1 + Fields(value.GetType()).Count(),
    };

    private static IEnumerable<object?> HeldBy(object value, Type[] firmware) => value switch
    {
        Array array => FitsInBlock(array.GetType().GetElementType()!) ? [] : array.Cast<object?>(),
        Delegate call => [call.Target],
        _ => firmware.Contains(value.GetType()) ? Fields(value.GetType()).Select(f => f.GetValue(value)) : [],
    };

    private static IEnumerable<FieldInfo> Fields(Type? type) =>
        type is null ? [] : type.GetFields(Declared | BindingFlags.Instance).Concat(Fields(type.BaseType));

    private static bool FitsInBlock(Type type) => type.IsPrimitive || type.IsEnum;

    private static int ElementBytes(Type type) =>
        FitsInBlock(type) ? System.Runtime.CompilerServices.RuntimeHelpers.SizeOf(type.TypeHandle) : BlockBytes;

    private static int Cover(int bytes) => (bytes + BlockBytes - 1) / BlockBytes;
}
