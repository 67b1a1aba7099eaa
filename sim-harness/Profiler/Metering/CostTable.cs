using Mono.Cecil;
using Mono.Cecil.Cil;

namespace BioTrack.Profiler.Metering;

/// <summary>
/// What IL costs nanoFramework's interpreter, in the native instructions that callgrind counts in its x86-64 release
/// build. docs/interpreter.md gives the method.
/// </summary>
internal static class CostTable
{
    public const int InstructionsPerUnit = 31;

    /// <summary>Array.Copy and Array.Clear take one more native instruction for this many elements.</summary>
    public const int ElementsPerInstruction = 4;

    /// <summary>Array.IndexOf takes this many native instructions for each element that it looks at.</summary>
    public const int InstructionsPerElementSearched = 30;

    private const int StaticCall = 400, InstanceCall = 447, InlinedCall = 312, VirtualCall = 526, NativeCall = 606;
    private const int LocalOnEntry = 40;
    private const int NewObject = 1100, NewArray = 393, StructCopy = 820;

    public static int Units(double instructions) => (int)Math.Round(instructions / InstructionsPerUnit);

    /// <summary>One instruction's cost. A call into the firmware leaves out what the callee charges itself.</summary>
    public static int Of(Instruction instruction, MethodDefinition method) =>
        CopiesStruct(instruction, method) ? StructCopy : instruction.OpCode.Code switch
        {
            Code.Nop or Code.Pop or Code.Dup or Code.Not or Code.And or Code.Or or Code.Xor or Code.Volatile => 17,
            (>= Code.Ldc_I4_M1 and <= Code.Ldc_I4_S) or Code.Ldnull => 20,
            Code.Ldc_I4 or Code.Ldc_R4 => 35,
            Code.Ldc_I8 or Code.Ldc_R8 => 55,
            >= Code.Ldloc_0 and <= Code.Ldloc_3 => 32,
            >= Code.Ldarg_0 and <= Code.Ldarg_3 => 33,
            Code.Ldloc_S or Code.Ldloc or Code.Ldarg_S or Code.Ldarg => 38,
            (>= Code.Stloc_0 and <= Code.Stloc_3) or Code.Stloc_S or Code.Stloc => 26,
            Code.Starg_S or Code.Starg or Code.Br or Code.Br_S or Code.Switch => 24,
            Code.Shl or Code.Shr or Code.Shr_Un or Code.Neg or Code.Ret => 26,
            Code.Add or Code.Sub or Code.Mul => 31,
            Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un => 46,
            Code.Conv_I4 or Code.Conv_U4 => 33,
            (>= Code.Conv_I1 and <= Code.Conv_U8) or Code.Conv_U1 or Code.Conv_U2 or Code.Conv_R_Un => 50,
            Code.Brtrue or Code.Brtrue_S or Code.Brfalse or Code.Brfalse_S or Code.Ldlen => 45,
            (>= Code.Beq_S and <= Code.Blt_Un_S) or (>= Code.Beq and <= Code.Blt_Un) => 83,
            >= Code.Ceq and <= Code.Clt_Un => 83,
            >= Code.Ldind_I1 and <= Code.Ldind_Ref => 53,
            (>= Code.Stind_Ref and <= Code.Stind_R8) or Code.Ldloca or Code.Ldloca_S or Code.Ldarga_S => 64,
            Code.Ldelema => 79,
            >= Code.Ldelem_I4 and <= Code.Ldelem_R8 => 89,
            >= Code.Ldelem_I1 and <= Code.Ldelem_U2 => 95,
            Code.Ldelem_Ref or (>= Code.Stelem_I and <= Code.Stelem_R8) => 102,
            Code.Stelem_Ref => 529,
            Code.Stfld or Code.Stsfld or Code.Ldflda or Code.Ldsflda => 106,
            Code.Ldfld or Code.Ldsfld => 121,
            Code.Ldstr or Code.Leave or Code.Leave_S or Code.Endfinally => 240,
            Code.Call or Code.Callvirt => OfCall((MethodReference)instruction.Operand),
            Code.Newobj => NewObject,

            // Whatever else there is either allocates or looks up a type, and is rare in a tick.
            _ => NewArray,
        };

    /// <summary>The interpreter sets up every local that a method declares, whether this call uses it or not.</summary>
    public static int OfEntering(MethodDefinition method) =>
        method.Body.Variables.Count * LocalOnEntry + StructLocals(method) * StructCopy;

    /// <summary>Structs live on the interpreter's heap, so each struct local is an allocation.</summary>
    public static int StructLocals(MethodDefinition method) =>
        method.Body.Variables.Count(local => IsStruct(local.VariableType));

    public static bool Allocates(Instruction instruction, MethodDefinition method) => instruction.OpCode.Code switch
    {
        Code.Newobj or Code.Newarr or Code.Box or Code.Ldstr or Code.Ldftn or Code.Ldvirtftn => true,
        Code.Call or Code.Callvirt => instruction.Operand is MethodReference callee
            && IsLibrary(callee) && callee.ReturnType is { IsValueType: false, MetadataType: not MetadataType.Void },
        _ => CopiesStruct(instruction, method),
    };

    /// <summary>Whether this is a call whose last argument is a number of elements to move.</summary>
    public static bool MovesElements(Instruction instruction) =>
        instruction.Operand is MethodReference { DeclaringType.FullName: "System.Array", Name: "Copy" or "Clear" };

    private static int OfCall(MethodReference callee)
    {
        if (IsLibrary(callee))
        {
            return (callee.DeclaringType.Name, callee.Name, callee.Parameters.Count) switch
            {
                ("Array", "Copy", 5) => 660,
                ("Array", "Copy", _) => 1210,
                ("Array", "IndexOf", _) => 1000,
                ("Single", _, _) => 1105,
                ("String", _, _) => 800,
                _ => NativeCall,
            };
        }

        return callee.Resolve() switch
        {
            { IsVirtual: true } => VirtualCall,
            { IsStatic: true } => StaticCall,

            // A small instance method borrows its caller's stack frame when there is room in it.
            { Body.Variables.Count: 0, Parameters.Count: <= 1, IsConstructor: false } => InlinedCall,
            _ => InstanceCall,
        };
    }

    private static bool IsLibrary(MethodReference callee) =>
        callee.DeclaringType.Namespace.StartsWith("System", StringComparison.Ordinal);

    private static bool CopiesStruct(Instruction instruction, MethodDefinition method) =>
        IsStruct(TypeLoadedBy(instruction, method));

    private static TypeReference? TypeLoadedBy(Instruction instruction, MethodDefinition method) =>
        instruction.OpCode.Code switch
        {
            >= Code.Ldloc_0 and <= Code.Ldloc_3 =>
                method.Body.Variables[instruction.OpCode.Code - Code.Ldloc_0].VariableType,
            >= Code.Ldarg_0 and <= Code.Ldarg_3 => method.Parameters
                .ElementAtOrDefault(instruction.OpCode.Code - Code.Ldarg_0 - (method.HasThis ? 1 : 0))?.ParameterType,
            Code.Ldloc or Code.Ldloc_S => ((VariableDefinition)instruction.Operand).VariableType,
            Code.Ldarg or Code.Ldarg_S => ((ParameterDefinition)instruction.Operand).ParameterType,
            Code.Ldfld or Code.Ldsfld => ((FieldReference)instruction.Operand).FieldType,
            Code.Ldobj or Code.Ldelem_Any => (TypeReference)instruction.Operand,
            _ => null,
        };

    private static bool IsStruct(TypeReference? type) =>
        type is { MetadataType: MetadataType.ValueType } && !type.Resolve().IsEnum;
}
