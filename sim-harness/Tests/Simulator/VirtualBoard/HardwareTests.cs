using System.Text.RegularExpressions;
using BioTrack.Core.Settings;
using BioTrack.Esp32;
using BioTrack.HostLink.Settings;
using BioTrack.VirtualBoard.Parts;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

/// <summary>Holds what hardware/ tells a builder to the code.</summary>
public sealed class HardwareTests
{
    private static readonly string[] InCode =
        [.. typeof(Pins).GetFields().Select(pin => $"{pin.Name} {pin.GetRawConstantValue()}").Order()];

    [Theory]
    [InlineData("README.md", @"(?m)^\| (?<gpio>\d+) \| `(?<name>\w+)` \|")]
    [InlineData("wiring.svg", @"id=""(?<name>\w+)"">GPIO (?<gpio>\d+)<")]
    public void Every_pin_is_shown_with_the_number_that_the_code_uses(string file, string pattern) => Assert.Equal(
        InCode, Regex.Matches(Read(file), pattern).Select(pin => $"{pin.Groups["name"]} {pin.Groups["gpio"]}").Order());

    [Fact]
    public void No_pin_is_used_twice_or_belongs_to_the_boot_the_debugger_or_the_flash()
    {
        int[] used = [.. typeof(Pins).GetFields().Select(pin => (int)pin.GetRawConstantValue()!)];
        Assert.Distinct(used);

        // A computer pulls GPIO 0 low as it opens the USB port, and GPIO 12 chooses the flash's voltage.
        Assert.Empty(used.Intersect([0, 1, 3, 6, 7, 8, 9, 10, 11, 12, 15]));
    }

    [Fact]
    public void The_drawn_circuits_are_those_of_the_virtual_board()
    {
        string drawing = Read("heartbeat.svg");
        int kilohms = Number(drawing, @"R = (\d+) kΩ, 1%"), microfarads = Number(drawing, @"C = (\d+) µF, 5%");
        Assert.Equal(OneShot.ShortestMs, 0.45 * kilohms * 0.99 * microfarads * 0.95, tolerance: 1);
        Assert.Equal(OneShot.LongestMs, 0.55 * kilohms * 1.01 * microfarads * 1.05, tolerance: 1);
        Assert.Equal(Pins.Heartbeat, Number(drawing, @"""Heartbeat"">GPIO (\d+)"));
        Assert.Equal(Pins.MotorEnable, Number(drawing, @"""MotorEnable"">GPIO (\d+)"));
        Assert.Equal(Wiring.UpperKilohms, Number(Read("wiring.svg"), @"(\d+) kΩ from the switched battery"));
        Assert.Equal(Wiring.LowerKilohms, Number(Read("wiring.svg"), @"(\d+) kΩ and 100 nF to ground"));
    }

    [Fact]
    public void The_chassis_has_the_measures_that_the_settings_assume()
    {
        const int CountsPerTurn = 7 * 3 * 50;
        string chassis = Read("chassis.scad");
        var settings = new RobotSettings();
        foreach ((int setting, int value) in SettingsFile.Read(PathOf("robot.toml"))) settings.TrySet(setting, value);
        Assert.Equal(settings.Values[Setting.WheelTrackMm], Number(chassis, @"track = (\d+);"));
        Assert.Equal(settings.Values[Setting.CameraHeightMm], Number(chassis, @"lens_height = (\d+);"));
        double treadMm = Math.PI * Number(chassis, @"wheel_diameter = (\d+);");
        Assert.Equal(settings.Values[Setting.CountsPerMetre], CountsPerTurn * 1000 / treadMm, tolerance: 1);
    }

    private static string PathOf(string file) => Path.Join(SharedData.Checkout, "hardware", file);

    private static string Read(string file) => File.ReadAllText(PathOf(file));

    private static int Number(string text, string pattern) =>
        int.Parse(Regex.Match(text, pattern).Groups[1].Value, null);
}
