using BioTrack.Profiler.Budget;
using BioTrack.Profiler.Metering;

namespace BioTrack.Sim.Tests.Profiler;

public sealed class MeterTests
{
    private static readonly MeteredCode Code = new(
        [File.ReadAllBytes(typeof(MeterSamples).Assembly.Location)], type => type.Name == nameof(MeterSamples));

    // The expected costs are callgrind's counts of the real interpreter, in docs/interpreter.md.
    [Theory]
    [InlineData(nameof(MeterSamples.EmptyLoop), 8.6)]
    [InlineData(nameof(MeterSamples.Add), 8.6 + 4)]
    [InlineData(nameof(MeterSamples.ReadElement), 8.6 + 5.4)]
    [InlineData(nameof(MeterSamples.ReadField), 8.6 + 5.7)]
    [InlineData(nameof(MeterSamples.CallStatic), 8.6 + 17)]
    [InlineData(nameof(MeterSamples.Copy512Bytes), 8.6 + 28)]
    public void A_pass_of_a_loop_costs_what_the_interpreter_takes(string sample, double units)
    {
        double metered = (Run(sample, 2000).Cost.Units - Run(sample, 1000).Cost.Units) / 1000.0;
        Assert.InRange(metered, 0.93 * units, 1.07 * units);
    }

    [Theory]
    [InlineData(nameof(MeterSamples.NewObject), true)]
    [InlineData(nameof(MeterSamples.NewArray), true)]
    [InlineData(nameof(MeterSamples.Box), true)]
    [InlineData(nameof(MeterSamples.Text), true)]
    [InlineData(nameof(MeterSamples.StructLocal), true)]
    [InlineData(nameof(MeterSamples.CallStatic), false)]
    public void What_allocates_on_the_interpreter_is_counted(string sample, bool allocates) =>
        Assert.Equal(allocates, Run(sample, 1).Cost.Allocations.Sum() > 0);

    [Fact]
    public void Instrumented_code_gives_the_same_answers() => Assert.All(
        Enumerable.Range(0, 9),
        value => Assert.Equal(MeterSamples.Branches(value), Run(nameof(MeterSamples.Branches), value).Result));

    [Fact]
    public void Dividing_a_float_by_zero_throws_as_on_the_interpreter() =>
        Assert.Throws<DivideByZeroException>(() => Run(nameof(MeterSamples.DivideFloat), 0));

    [Fact]
    public void The_heap_is_counted_in_the_boards_blocks_and_each_object_once()
    {
        byte[] bytes = new byte[100];
        Assert.Equal(120, BoardHeap.ObjectBytes([], bytes));
        Assert.Equal(60 + 120, BoardHeap.ObjectBytes([], [new object?[] { bytes, bytes, null }]));
    }

    private static (int Result, TickCost Cost) Run(string sample, int argument)
    {
        Func<int, int> method = Code.CopyOf(typeof(MeterSamples)).GetMethod(sample)!.CreateDelegate<Func<int, int>>();

        // The first call also runs the class's initialiser.
        method(1);
        var cost = new TickCost(Code.Methods.Length);
        int result = 0;
        cost.Count(() => result = method(argument));
        return (result, cost);
    }
}
