using BioTrack.Core;
using Mono.Cecil;

namespace BioTrack.Firmware.Tests.Architecture;

/// <summary>Reads the compiled core. Each folder is a namespace. Constants are compiled in, and do not show.</summary>
public class DependencyTests
{
    private const string Core = "BioTrack.Core", Telemetry = Core + ".Telemetry", Link = Core + ".Link";

    private static readonly (string From, string To, string Type)[] Uses = ReadUses();

    [Fact]
    public void No_folders_depend_on_one_another_in_a_circle()
    {
        Assert.Contains(Uses, use => use is (Core + ".Modes", Core + ".Learning", _));

        Assert.Empty(InCircles(Uses.Select(use => (use.From, use.To))));
        Assert.Empty(InCircles(Uses.Select(use => (TopFolder(use.From), TopFolder(use.To)))));
    }

    [Fact]
    public void Only_the_robot_and_the_link_refer_to_telemetry()
    {
        var users = Uses.Where(use => use.To == Telemetry && TopFolder(use.From) is not (Telemetry or Link));

        Assert.Equal([typeof(Robot).FullName], users.Select(use => use.Type).Distinct());
    }

    [Fact]
    public void The_stages_of_a_tick_meet_only_in_messages()
    {
        string[] stages = ["Perception", "Estimation", "Modes", "Navigation", "Safety", "Drive"];
        bool IsStage(string folder) => stages.Any(stage => TopFolder(folder) == $"{Core}.{stage}");

        Assert.DoesNotContain(
            Uses, use => IsStage(use.From) && IsStage(use.To) && TopFolder(use.From) != TopFolder(use.To));
    }

    [Fact]
    public void A_circle_is_found_however_long() => Assert.Equal(
        [("a", "b"), ("b", "c"), ("c", "a")], InCircles([("x", "a"), ("a", "b"), ("b", "c"), ("c", "a"), ("c", "y")]));

    private static string TopFolder(string folder) => string.Join('.', folder.Split('.').Take(3));

    /// <summary>The edges that remain when those that nothing leads to or from are taken away.</summary>
    private static List<(string From, string To)> InCircles(IEnumerable<(string From, string To)> uses)
    {
        List<(string From, string To)> edges = [.. uses.Where(use => use.From != use.To).Distinct()];
        for (int before = -1; before != edges.Count;)
        {
            before = edges.Count;
            HashSet<string> passed = [.. edges.Select(edge => edge.From).Intersect(edges.Select(edge => edge.To))];
            edges.RemoveAll(edge => !passed.Contains(edge.From) || !passed.Contains(edge.To));
        }

        return edges;
    }

    private static (string From, string To, string Type)[] ReadUses()
    {
        using ModuleDefinition core = ModuleDefinition.ReadModule(typeof(Robot).Assembly.Location);
        return
        [
            .. core.GetTypes()
                .SelectMany(type => Mentioned(type).Select(to => (From: Outermost(type), To: Outermost(to))))
                .Select(use => (From: use.From.Namespace, To: use.To.Namespace, Type: use.From.FullName))
                .Where(use => use.To.StartsWith(Core, StringComparison.Ordinal))
                .Distinct(),
        ];
    }

    private static TypeReference Outermost(TypeReference type) =>
        type.GetElementType().DeclaringType is { } outer ? Outermost(outer) : type.GetElementType();

    private static IEnumerable<TypeReference> Mentioned(TypeDefinition type)
    {
        var bodies = type.Methods.Where(method => method.HasBody).Select(method => method.Body).ToArray();
        object?[] mentions =
        [
            type.BaseType, .. type.Interfaces.Select(face => face.InterfaceType), .. type.Fields, .. type.Methods,
            .. bodies.SelectMany(body => body.Variables).Select(variable => variable.VariableType),
            .. bodies.SelectMany(body => body.Instructions).Select(instruction => instruction.Operand),
        ];
        return mentions.SelectMany(TypesIn);
    }

    private static IEnumerable<TypeReference> TypesIn(object? mention) => mention switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        MethodReference method =>
            [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(one => one.ParameterType)],
        _ => [],
    };
}
