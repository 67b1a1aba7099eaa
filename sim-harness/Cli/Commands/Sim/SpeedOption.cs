using System.CommandLine;
using System.Globalization;
using BioTrack.Profiler.Metering;
using BioTrack.Simulator.Baselines;

namespace BioTrack.Cli.Commands.Sim;

/// <summary>The option that gives the firmware a processor of limited speed.</summary>
internal sealed class SpeedOption : Option<double?>
{
    private const double Slowest = 0.05, Fastest = 100;

    public SpeedOption() : base("--speed")
    {
        Description = "Let each tick of the firmware take as long as its cost on a processor this fast; "
            + "1 is the ESP32 that we assume. [default: every tick is on time]";
        HelpName = "FACTOR";
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double speed)
                || speed is not (>= Slowest and <= Fastest))
                result.AddError($"{Name} {text}: must be a number from {Slowest} to {Fastest}.");
            return speed;
        };
    }

    /// <summary>Makes controllers by name. Only the firmware is metered, so the baselines are never late.</summary>
    public ControllerFactory Controllers(ParseResult parsed) => (name, world, robot, settings) =>
        parsed.GetValue(this) is { } speed && ControllerCatalog.IsFirmware(name)
            ? new MeteredController(settings, speed)
            : ControllerCatalog.Create(name, world, robot, settings);

    /// <summary>The words that give another command the same speed.</summary>
    public string[] Repeated(ParseResult parsed) => parsed.GetValue(this) is { } speed ? [Name, $"{speed}"] : [];
}
