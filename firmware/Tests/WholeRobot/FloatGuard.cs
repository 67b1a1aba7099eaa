using System.Reflection;
using System.Runtime.Loader;
using BioTrack.Core;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace BioTrack.Firmware.Tests.WholeRobot;

/// <summary>
/// Runs test code on a copy of the core that throws on a division by zero, as the interpreter does, and on any
/// infinity or NaN, which the interpreter compares wrongly. A desktop would let all of them pass.
/// </summary>
public static class FloatGuard
{
    private static readonly Lazy<Assembly> GuardedTests = new(Load);

    public static void Divisor(double value)
    {
        if (value == 0) throw new DivideByZeroException();
    }

    public static void Result(double value)
    {
        if (!double.IsFinite(value)) throw new NotFiniteNumberException(value);
    }

    /// <summary>Calls a static method of the tests. Its arguments and result must not be of the core's types.</summary>
    internal static object? Call(Delegate method, params object[] arguments) =>
        GuardedTests.Value.ManifestModule.ResolveMethod(method.Method.MetadataToken)!
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static Assembly Load()
    {
        using ModuleDefinition core = ModuleDefinition.ReadModule(typeof(Robot).Assembly.Location);
        MethodReference divisor = core.ImportReference(typeof(FloatGuard).GetMethod(nameof(Divisor)));
        MethodReference result = core.ImportReference(typeof(FloatGuard).GetMethod(nameof(Result)));
        var methods = core.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
        foreach (MethodDefinition method in methods)
            Guard(method.Body, divisor, result);

        using var image = new MemoryStream();
        core.Write(image);
        image.Position = 0;
        var context = new AssemblyLoadContext(nameof(FloatGuard));
        context.LoadFromStream(image);
        return context.LoadFromAssemblyPath(typeof(FloatGuard).Assembly.Location);
    }

    private static void Guard(Mono.Cecil.Cil.MethodBody body, MethodReference divisor, MethodReference result)
    {
        body.SimplifyMacros();
        ILProcessor code = body.GetILProcessor();
        Instruction CheckAfter(Instruction at, MethodReference check)
        {
            Instruction[] added =
                [code.Create(OpCodes.Dup), code.Create(OpCodes.Conv_R8), code.Create(OpCodes.Call, check)];
            foreach (Instruction next in added) code.InsertAfter(at, at = next);
            return at;
        }

        foreach (Instruction instruction in body.Instructions.ToArray())
        {
            OpCode operation = instruction.OpCode;
            if (operation.Code is Code.Add or Code.Sub or Code.Mul) CheckAfter(instruction, result);
            if (operation.Code is not (Code.Div or Code.Rem)) continue;

            // Branches to the division must meet the check too, so it gives up its place.
            instruction.OpCode = OpCodes.Nop;
            Instruction division = code.Create(operation);
            code.InsertAfter(CheckAfter(instruction, divisor), division);
            CheckAfter(division, result);
        }
    }
}
