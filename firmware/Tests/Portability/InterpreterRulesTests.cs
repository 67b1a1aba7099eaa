using Mono.Cecil;

namespace BioTrack.Firmware.Tests.Portability;

public class InterpreterRulesTests
{
    private static ModuleDefinition NanoCore() =>
        ModuleDefinition.ReadModule(typeof(Samples).Assembly.GetManifestResourceStream("BioTrack.Core.dll"));

    [Fact]
    public void The_core_needs_only_the_mscorlib_of_nanoFramework()
    {
        using ModuleDefinition core = NanoCore();

        AssemblyNameReference library = Assert.Single(core.AssemblyReferences);
        Assert.Equal(("mscorlib", new Version(1, 17, 11, 0)), (library.Name, library.Version));
        Assert.NotNull(core.GetType(typeof(Core.Common.SensorInputs).FullName));
    }

    [Fact]
    public void The_core_breaks_no_rule()
    {
        using ModuleDefinition core = NanoCore();

        string[] broken = [.. core.Types.SelectMany(InterpreterRules.BrokenBy).Select(b => $"{b.Place}: {b.Rule}")];
        Assert.True(broken.Length == 0, string.Join('\n', broken));
    }

    [Theory]
    [InlineData(nameof(Samples.GenericMethod), InterpreterRules.Generics)]
    [InlineData(nameof(Samples.GenericLocal), InterpreterRules.Generics)]
    [InlineData(nameof(Samples.Tuple), InterpreterRules.Generics)]
    [InlineData(nameof(Samples.Grid), InterpreterRules.Rectangular)]
    [InlineData(nameof(Samples.Pointer), InterpreterRules.Pointers)]
    [InlineData(nameof(Samples.SquareRoot), InterpreterRules.Mathematics)]
    [InlineData(nameof(Samples.DivideByZero), InterpreterRules.ZeroDivisor)]
    [InlineData(nameof(Samples.NotANumber), InterpreterRules.NotFinite)]
    [InlineData(nameof(Samples.Infinity), InterpreterRules.NotFinite)]
    [InlineData(nameof(Samples.Borrower), InterpreterRules.StaticOrder)]
    [InlineData(nameof(Samples.IndirectBorrower), InterpreterRules.StaticOrder)]
    [InlineData(nameof(Samples.CheckedSum), InterpreterRules.Checked)]
    [InlineData(nameof(Samples.CheckedCast), InterpreterRules.Checked)]
    [InlineData(nameof(Samples.EnumName), InterpreterRules.EnumText)]
    [InlineData(nameof(Samples.Widen), InterpreterRules.MixedCopy)]
    [InlineData(nameof(Samples.Dice), InterpreterRules.Randomness)]
    [InlineData(nameof(Samples.SignedShift), InterpreterRules.LostSign)]
    [InlineData(nameof(Samples.SignedWidening), InterpreterRules.LostSign)]
    public void A_sample_breaks_its_rule_and_no_other(string sample, string rule) =>
        Assert.Equal([rule], RulesBrokenBy(sample));

    [Fact]
    public void Near_misses_pass() => Assert.Empty(RulesBrokenBy(nameof(Samples.Allowed)));

    private static string[] RulesBrokenBy(string sample)
    {
        using ModuleDefinition tests = ModuleDefinition.ReadModule(typeof(Samples).Assembly.Location);
        TypeDefinition type = tests.GetType($"{typeof(Samples).FullName}/{sample}");
        return [.. InterpreterRules.BrokenBy(type).Select(broken => broken.Rule).Distinct()];
    }
}
