using System.Xml.Linq;
using BioTrack.Firmware.Tests.Portability;
using BioTrack.Interpreter;
using BioTrack.VirtualBoard;
using Mono.Cecil;

namespace BioTrack.Sim.Tests.OnBoard;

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
    public void TheFirmwareBreaksNoRuleOfTheInterpreter()
    {
        Assert.Contains(Firmware, type => type.Name == "ControlLoop");
        Assert.Empty(Firmware.SelectMany(InterpreterRules.BrokenBy));
    }

    [Fact]
    public void WhatItCallsOfDesktopDotNetIsInTheBoardsMscorlib()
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
    public void ThePortHasOneReaderAndTheFirmwareNoThreadTimerOrCallback()
    {
        Assert.Single(Callees, callee => callee is { Name: "Read", DeclaringType.Name: "BoardSerialPort" });
        Assert.DoesNotContain(Callees, callee => callee.DeclaringType.Namespace == "System.Threading");

        // Only a delegate's constructor takes a pointer to code.
        Assert.DoesNotContain(
            Callees, callee => callee.Parameters.Any(taken => taken.ParameterType.Name == nameof(IntPtr)));
    }

    [Fact]
    public void TheNfprojAndTheCoresBuildHaveTheVersionsOfPackagesConfig()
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
