using Mono.Cecil;
using Mono.Cecil.Cil;

namespace BioTrack.Firmware.Tests.Portability;

/// <summary>What compiles against nanoFramework's mscorlib, and then fails or differs on its interpreter.</summary>
internal static class InterpreterRules
{
    public const string Generics = "generics crash the interpreter at load";
    public const string Rectangular = "arrays of two or more dimensions crash the interpreter at load";
    public const string Pointers = "pointers are refused when the .pe is made";
    public const string Mathematics = "System.Math computes in float on the board";
    public const string ZeroDivisor = "dividing a float by zero throws";
    public const string NotFinite = "NaN and infinity compare differently";
    public const string StaticOrder = "a static initialiser can read zeros from another class's statics";
    public const string Checked = "checked arithmetic wraps";
    public const string EnumText = "an enum's text is its number";
    public const string MixedCopy = "Array.Copy between element types throws";
    public const string Randomness = "Random gives another sequence";
    public const string LostSign = "a cast from unsigned leaves the value unsigned: >>, % and conversions then differ";

    /// <summary>Every broken rule in a type and the types nested in it, with the place.</summary>
    public static IEnumerable<(string Rule, string Place)> BrokenBy(TypeDefinition type)
    {
        TypeReference?[] declared =
        [
            type, type.BaseType, .. type.Interfaces.Select(i => i.InterfaceType),
            .. type.Fields.Select(f => f.FieldType),
        ];
        return declared.SelectMany(InType).Select(rule => (rule, type.FullName))
            .Concat(type.Methods.SelectMany(m => InMethod(m).Select(rule => (rule, $"{type.FullName}.{m.Name}"))))
            .Concat(type.NestedTypes.SelectMany(BrokenBy))
            .Distinct();
    }

    private static IEnumerable<string> InMethod(MethodDefinition method)
    {
        if (!method.HasBody) return InSignature(method);
        return InSignature(method)
            .Concat(method.Body.Variables.SelectMany(local => InType(local.VariableType)))
            .Concat(method.Body.Instructions.SelectMany(InOperand))
            .Concat(StackTypes.Of(method).Select(step => InUse(step.Instruction, step.Operands)).OfType<string>())
            .Concat(
                method is { IsConstructor: true, IsStatic: true } && ReadsOthersStatics(method) ? [StaticOrder] : []);
    }

    private static IEnumerable<string> InSignature(MethodReference method) => method.Parameters
        .Select(parameter => parameter.ParameterType).Append(method.ReturnType).Append(method.DeclaringType)
        .SelectMany(InType)
        .Concat(method.HasGenericParameters || method.IsGenericInstance ? [Generics] : []);

    private static IEnumerable<string> InType(TypeReference? type) => type switch
    {
        { HasGenericParameters: true } or GenericInstanceType => [Generics],
        ArrayType { IsVector: false } => [Rectangular],
        PointerType or FunctionPointerType or PinnedType => [Pointers],
        TypeSpecification wrapper => InType(wrapper.ElementType),
        { FullName: "System.Math" or "System.MathF" } => [Mathematics],
        { FullName: "System.Random" } => [Randomness],
        _ => [],
    };

    private static IEnumerable<string> InOperand(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => InType(type),
        FieldReference field => InType(field.DeclaringType),
        MethodReference callee => InSignature(callee),
        float value when !float.IsFinite(value) => [NotFinite],
        double value when !double.IsFinite(value) => [NotFinite],
        _ => [],
    };

    private static string? InUse(Instruction instruction, TypeReference?[] operands) => instruction.OpCode.Code switch
    {
        Code.Localloc => Pointers,
        Code.Div when instruction.Previous.Operand is 0f or 0d => ZeroDivisor,
        Code.Box or Code.Constrained when instruction.Operand is TypeDefinition { IsEnum: true } => EnumText,
        Code.Call when IsMixedCopy((MethodReference)instruction.Operand, operands) => MixedCopy,
        Code.Shr or Code.Rem or Code.Conv_R4 or Code.Conv_R8
            when operands[0]?.MetadataType is MetadataType.UInt32 or MetadataType.UInt64 => LostSign,
        Code.Conv_I8 when operands[0]?.MetadataType is MetadataType.UInt32 => LostSign,

        // The compiler narrows a 64-bit array index with these, and the bounds check stands behind them.
        Code.Conv_Ovf_I or Code.Conv_Ovf_I_Un => null,
        _ => instruction.OpCode.Name.Contains(".ovf") ? Checked : null,
    };

    private static bool IsMixedCopy(MethodReference callee, TypeReference?[] operands) =>
        callee is { DeclaringType.FullName: "System.Array", Name: "Copy" or "CopyTo" }
        && operands.OfType<ArrayType>().DistinctBy(array => array.FullName).Count() > 1;

    private static bool ReadsOthersStatics(MethodDefinition initialiser)
    {
        HashSet<MethodDefinition> reached = [initialiser];
        Queue<MethodDefinition> waiting = new(reached);
        while (waiting.TryDequeue(out MethodDefinition? method))
        {
            foreach (Instruction instruction in method.Body.Instructions)
            {
                if (instruction.Operand is MethodDefinition { HasBody: true } callee && reached.Add(callee))
                    waiting.Enqueue(callee);
                if (instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda
                    && ((FieldReference)instruction.Operand).DeclaringType != initialiser.DeclaringType)
                    return true;
            }
        }

        return false;
    }
}
