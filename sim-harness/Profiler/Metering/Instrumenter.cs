using BioTrack.Core;
using BioTrack.Core.Telemetry;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace BioTrack.Profiler.Metering;

/// <summary>
/// Rewrites methods so that each basic block adds its cost to the <see cref="TickCost"/> as it starts.
/// </summary>
internal sealed class Instrumenter(ModuleDefinition module)
{
    private readonly MethodReference _spend = Hook(module, nameof(TickCost.Spend));
    private readonly MethodReference _enter = Hook(module, nameof(TickCost.Enter));
    private readonly MethodReference _endStage = Hook(module, nameof(TickCost.EndStage));
    private readonly MethodReference _move = Hook(module, nameof(TickCost.Move));
    private readonly MethodReference _search = Hook(module, nameof(TickCost.Search));
    private readonly MethodReference _allocate = Hook(module, nameof(TickCost.Allocate));
    private readonly MethodReference _divide = Hook(module, nameof(TickCost.Divide));

    /// <summary>Each method is charged to the counter that has its index.</summary>
    public static void Rewrite(MethodDefinition[] methods)
    {
        // Costs depend on the IL of caller and callee as compiled, so all are priced before any is changed.
        List<Block>[] priced = [.. methods.Select(Price)];
        var byModule = methods.Select(method => method.Module).Distinct()
            .ToDictionary(m => m, m => new Instrumenter(m));
        for (int i = 0; i < methods.Length; i++) byModule[methods[i].Module].Rewrite(methods[i], priced[i], i);
    }

    private void Rewrite(MethodDefinition method, List<Block> blocks, int counter)
    {
        MethodBody body = method.Body;
        body.SimplifyMacros();
        foreach (Instruction instruction in body.Instructions.ToArray())
        {
            if (CostTable.MovesElements(instruction))
                Prefix(body, instruction, [Plain(OpCodes.Dup), Constant(counter), Call(_move)]);
            if (instruction.OpCode == OpCodes.Div || instruction.OpCode == OpCodes.Rem)
                Prefix(body, instruction, [Plain(OpCodes.Dup), Plain(OpCodes.Conv_R8), Call(_divide)]);
            if (Is(instruction.Operand, nameof(IStageObserver), nameof(IStageObserver.Finished)))
                Prefix(body, instruction, [Plain(OpCodes.Dup), Call(_endStage)]);
            if (Is(instruction.Operand, nameof(Array), nameof(Array.IndexOf))
                && instruction.Operand is MethodReference { Parameters.Count: 4 })
            {
                instruction.Operand = _search;
                Prefix(body, instruction, [Constant(counter)]);
            }
        }

        foreach (Block block in blocks)
            Prefix(body, block.First, Charge(block.Instructions, block.Allocations, counter));

        // This goes before the first block and not into it, since a loop may jump back to that block.
        bool startsStages = Is(method, nameof(Robot), nameof(Robot.Tick));
        Instruction[] entry =
        [
            .. startsStages ? [Constant(TickCost.LinkStage), Call(_endStage)] : (Instruction[])[],
            Constant(counter),
            Call(_enter),
            .. Charge(CostTable.OfEntering(method), CostTable.StructLocals(method), counter),
        ];
        for (int i = 0; i < entry.Length; i++) body.Instructions.Insert(i, entry[i]);
    }

    private static bool Is(object? operand, string type, string name) =>
        operand is MethodReference method && method.DeclaringType.Name == type && method.Name == name;

    private static List<Block> Price(MethodDefinition method)
    {
        HashSet<Instruction?> leaders = [.. method.Body.Instructions.SelectMany(LeadersAfter)];
        List<Block> blocks = [];
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (blocks.Count == 0 || leaders.Contains(instruction)) blocks.Add(new Block(instruction));
            blocks[^1].Instructions += CostTable.Of(instruction, method);
            if (CostTable.Allocates(instruction, method)) blocks[^1].Allocations++;
        }

        return blocks;
    }

    private static Instruction?[] LeadersAfter(Instruction instruction) => instruction.Operand switch
    {
        Instruction target => [target, instruction.Next],
        Instruction[] targets => [.. targets, instruction.Next],
        _ => instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw ? [instruction.Next] : [],
    };

    private Instruction[] Charge(int instructions, int allocations, int counter) =>
        [.. Add(instructions, counter, _spend), .. Add(allocations, counter, _allocate)];

    private static Instruction[] Add(int amount, int counter, MethodReference hook) =>
        amount == 0 ? [] : [Constant(amount), Constant(counter), Call(hook)];

    // Jumps and handlers point at the instruction object, so it takes on the first of the new code and moves back.
    private static void Prefix(MethodBody body, Instruction place, Instruction[] code)
    {
        Instruction moved = Plain(OpCodes.Nop);
        (moved.OpCode, moved.Operand) = (place.OpCode, place.Operand);
        (place.OpCode, place.Operand) = (code[0].OpCode, code[0].Operand);
        int at = body.Instructions.IndexOf(place);
        foreach (Instruction next in code.Skip(1).Append(moved)) body.Instructions.Insert(++at, next);
    }

    private static Instruction Plain(OpCode code) => Instruction.Create(code);

    private static Instruction Constant(int value) => Instruction.Create(OpCodes.Ldc_I4, value);

    private static Instruction Call(MethodReference hook) => Instruction.Create(OpCodes.Call, hook);

    private static MethodReference Hook(ModuleDefinition module, string name) =>
        module.ImportReference(typeof(TickCost).GetMethod(name));

    private sealed record Block(Instruction First)
    {
        public int Instructions { get; set; }
        public int Allocations { get; set; }
    }
}
