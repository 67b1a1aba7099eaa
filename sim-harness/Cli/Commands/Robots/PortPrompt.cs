using System.Globalization;
using BioTrack.Files;
using BioTrack.HostLink.Transports;

namespace BioTrack.Cli.Commands.Robots;

/// <summary>
/// Asks which serial port is meant. It never picks one and never tries one: what is harmless to a robot may not be to
/// a printer or a modem.
/// </summary>
internal static class PortPrompt
{
    /// <param name="wanted">What the port should lead to, to complete "Which port is ...?".</param>
    /// <exception cref="InputException">There is no terminal to ask on, no port, or the user chose none.</exception>
    public static string Choose(Terminal terminal, string wanted = "the robot's link")
    {
        bool canAsk = !Console.IsInputRedirected && !Console.IsErrorRedirected && terminal.Error == Console.Error;
        return Choose(SerialPorts.List(), wanted, canAsk ? Console.In : null, terminal.Error);
    }

    /// <param name="answers">Null if nobody can be asked.</param>
    public static string Choose(
        IReadOnlyList<SerialPortInfo> ports, string wanted, TextReader? answers, TextWriter questions)
    {
        if (ports.Count == 0)
        {
            throw new UsageException(
                "Option '--port' is required, and this computer shows no serial ports. Is the cable in?");
        }

        if (answers is null)
            throw new UsageException($"Option '--port' is required. This computer has {string.Join(", ", ports)}.");

        questions.WriteLine($"Which port is {wanted}?");
        foreach ((int index, SerialPortInfo port) in ports.Index()) questions.WriteLine($"  {index + 1}  {port}");
        while (true)
        {
            questions.Write("Its number, or Enter for none: ");
            string answer = answers.ReadLine()?.Trim() ?? "";
            if (answer.Length == 0) throw new InputException("No port was chosen, and nothing was sent.");
            if (int.TryParse(answer, CultureInfo.InvariantCulture, out int number) && number >= 1
                && number <= ports.Count)
                return ports[number - 1].Name;
        }
    }
}
