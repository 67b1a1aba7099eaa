using Mono.Cecil;
using Mono.Cecil.Cil;

namespace BioTrack.Firmware.Tests.Portability;

/// <summary>
/// Follows the types on a method's evaluation stack the way the interpreter tags them: a value keeps the type of the
/// place it was read from, and the result of arithmetic keeps the type of its left operand.
/// </summary>
internal static class StackTypes
{
    /// <summary>Each instruction with its operands' types, first operand first. Null is "of no interest".</summary>
    public static IEnumerable<(Instruction Instruction, TypeReference?[] Operands)> Of(MethodDefinition method)
    {
        Dictionary<Instruction, TypeReference?[]> atTarget = [];
        foreach (ExceptionHandler handler in method.Body.ExceptionHandlers)
        {
            if (handler.HandlerType is ExceptionHandlerType.Finally or ExceptionHandlerType.Fault) continue;
            atTarget[handler.HandlerStart] = [null];
            if (handler.FilterStart is { } filter) atTarget[filter] = [null];
        }

        TypeReference?[] stack = [];
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (atTarget.TryGetValue(instruction, out TypeReference?[]? arriving)) stack = arriving;
            int kept = stack.Length - Pops(instruction, stack.Length);
            TypeReference?[] operands = stack[kept..];
            yield return (instruction, operands);

            var pushed = Enumerable.Repeat(Result(method, instruction, operands), Pushes(instruction));
            stack = [.. stack[..kept], .. pushed];
            if (instruction.Operand is Instruction target) atTarget[target] = stack;
            foreach (Instruction option in instruction.Operand as Instruction[] ?? []) atTarget[option] = stack;
            if (instruction.OpCode.FlowControl is FlowControl.Branch or FlowControl.Throw) stack = [];
        }
    }

    private static int Pops(Instruction instruction, int depth) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 => 0,
        StackBehaviour.Varpop when instruction.Operand is IMethodSignature callee =>
            callee.Parameters.Count + (callee.HasThis && instruction.OpCode != OpCodes.Newobj ? 1 : 0),
        StackBehaviour.Varpop or StackBehaviour.PopAll => depth,

        // The other names list their operands, as in Popref_popi_popi.
        StackBehaviour listed => listed.ToString().Split('_').Length,
    };

    private static int Pushes(Instruction instruction) => instruction.OpCode.StackBehaviourPush switch
    {
        StackBehaviour.Push0 => 0,
        StackBehaviour.Push1_push1 => 2,
        StackBehaviour.Varpush => ((IMethodSignature)instruction.Operand).ReturnType.FullName == "System.Void" ? 0 : 1,
        _ => 1,
    };

    private static TypeReference? Result(MethodDefinition method, Instruction instruction, TypeReference?[] operands) =>
        instruction.OpCode.Code switch
        {
            >= Code.Ldarg_0 and <= Code.Ldarg_3 =>
                method.Parameters.ElementAtOrDefault(instruction.OpCode.Code - Code.Ldarg_0 - (method.HasThis ? 1 : 0))
                    ?.ParameterType,
            >= Code.Ldloc_0 and <= Code.Ldloc_3 =>
                method.Body.Variables[instruction.OpCode.Code - Code.Ldloc_0].VariableType,
            Code.Ldarg or Code.Ldarg_S => ((ParameterDefinition)instruction.Operand).ParameterType,
            Code.Ldloc or Code.Ldloc_S => ((VariableDefinition)instruction.Operand).VariableType,
            Code.Ldfld or Code.Ldsfld => ((FieldReference)instruction.Operand).FieldType,
            Code.Call or Code.Callvirt => ((MethodReference)instruction.Operand).ReturnType,
            Code.Newarr => new ArrayType((TypeReference)instruction.Operand),
            (>= Code.Ldelem_I1 and <= Code.Ldelem_Ref) or (>= Code.Ldind_I1 and <= Code.Ldind_Ref) =>
                (operands[0] as TypeSpecification)?.ElementType,
            Code.Conv_U4 => method.Module.TypeSystem.UInt32,
            Code.Conv_U8 => method.Module.TypeSystem.UInt64,
            Code.Dup or (>= Code.Add and <= Code.Not) => operands[0],
            _ => null,
        };
}
