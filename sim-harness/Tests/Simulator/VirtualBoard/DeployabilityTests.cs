using System.Xml.Linq;
using BioTrack.Firmware.Tests.Portability;
using BioTrack.Profiler;
using BioTrack.VirtualBoard;
using Mono.Cecil;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>What keeps firmware/Esp32 fit for the board where the device libraries cannot be had.</summary>
public sealed class DeployabilityTests : IDisposable
{
    private readonly ModuleDefinition _board = ModuleDefinition.ReadModule(typeof(Board).Assembly.Location);

    private IEnumerable<TypeDefinition> Firmware =>
        _board.Types.Where(type => type.Namespace.StartsWith("BioTrack.Esp32", StringComparison.Ordinal));

    private IEnumerable<MethodReference> Callees => Firmware.SelectMany(type => type.Methods)
        .Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
        .Select(instruction => instruction.Operand).OfType<MethodReference>();

    public void Dispose() => _board.Dispose();

    [Fact]
    public void The_firmware_breaks_no_rule_of_the_interpreter()
    {
        Assert.Contains(Firmware, type => type.Name == "ControlLoop");
        Assert.Empty(Firmware.SelectMany(InterpreterRules.BrokenBy));
    }

    [Fact]
    public void What_it_calls_of_desktop_dot_net_is_in_the_boards_mscorlib()
    {
        using var library = ModuleDefinition.ReadModule(new MemoryStream(NanoBuild.Dll(NanoBuild.Library)));
        IEnumerable<string> called = Callees
            .Where(callee => callee.DeclaringType.Scope.Name.StartsWith("System", StringComparison.Ordinal))
            .Select(callee => callee.FullName);
        Assert.NotEmpty(called);
        Assert.Empty(
            called.Except(library.GetTypes().SelectMany(type => type.Methods).Select(method => method.FullName)));
    }

    /// <summary>Two threads that read one port have crashed this runtime.</summary>
    [Fact]
    public void The_port_has_one_reader_and_the_firmware_no_thread_timer_or_callback()
    {
        Assert.Single(Callees, callee => callee is { Name: "Read", DeclaringType.Name: "BoardSerialPort" });
        Assert.DoesNotContain(Callees, callee => callee.DeclaringType.Namespace == "System.Threading");

        // Only a delegate's constructor takes a pointer to code.
        Assert.DoesNotContain(
            Callees, callee => callee.Parameters.Any(taken => taken.ParameterType.Name == nameof(IntPtr)));
    }

    [Fact]
    public void The_nfproj_and_the_cores_build_have_the_versions_of_packages_config()
    {
        IEnumerable<string> listed = Elements("firmware/Esp32/packages.config", "package")
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}");
        Assert.Equal(
            listed,
            Elements("firmware/Esp32/BioTrack.Firmware.nfproj", "HintPath").Select(hint => hint.Value.Split('\\')[1]));

        XElement core = Elements("Directory.Packages.props", "PackageVersion")
            .Single(package => package.Attribute("Include")!.Value == "nanoFramework.CoreLibrary");
        Assert.Contains($"nanoFramework.CoreLibrary.{core.Attribute("Version")!.Value}", listed);
    }

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Path.Join(SharedData.Checkout, file)).Descendants()
            .Where(element => element.Name.LocalName == name);
}
