using System.Globalization;
using BioTrack.Cli.Commands.Robots;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Files;
using BioTrack.HostLink.Bringup;
using BioTrack.HostLink.Settings;
using BioTrack.Media;
using BioTrack.Simulator.Linked;

namespace BioTrack.Cli.Commands.Firmware;

/// <summary>Puts `doctor`'s questions to a person at a console, each until it has an answer.</summary>
/// <param name="picturePath">Where a snapshot is written for them to look at.</param>
internal sealed class ConsoleBuilder(
    TextReader answers, TextWriter questions, string picturePath, CancellationToken cancel) : IBuilder
{
    private const int Zoom = 6, SidePx = Zoom * FrameFormat.Width;
    private const int UsualDistanceMm = 350;

    /// <summary>The part of an outline's width and height, about its middle, that is offered as its colours.</summary>
    private const double PatchFraction = 0.6;

    public ObservedMotion WatchWheel(Side side) => Ask(
        $"Which way did the robot's {$"{side}".ToLowerInvariant()} wheel turn? "
        + "[f]orwards, [b]ackwards, the [o]ther wheel turned, [n]either did, or run it [a]gain",
        answer => Initial(answer) switch
        {
            'f' => ObservedMotion.Forwards,
            'b' => ObservedMotion.Backwards,
            'o' => ObservedMotion.OtherWheel,
            'n' => ObservedMotion.Nothing,
            'a' => ObservedMotion.Again,
            _ => throw new FormatException("Answer f, b, o, n or a."),
        });

    public bool Prepare(string instruction) => Ask(
        $"\n{instruction}\nPress Enter when that is done, or [s]kip",
        answer => answer == "" || (Initial(answer) == 's' ? false : throw new FormatException("Press Enter, or s.")));

    public bool IsUpright(byte[] frame)
    {
        ImageFile.WritePng(picturePath, CameraFrame.ToImage(frame, Zoom));
        return YesOrNo($"Open {picturePath}. Is the floor at the bottom of it?");
    }

    public MarkedTarget MarkTarget(int[] settings)
    {
        Region outline = Box("The box round all of the target, in that picture's pixels, as X,Y,W,H", null);
        (int width, int height) = ((int)(outline.Width * PatchFraction), (int)(outline.Height * PatchFraction));
        (int x, int y) = (outline.X + ((outline.Width - width) / 2), outline.Y + ((outline.Height - height) / 2));
        Region colours = Box("A box inside it that holds only its colours", new Region(x, y, width, height));
        var placement = new TargetPlacement(
            outline,
            Number("From the lens to the target's near side, in mm", UsualDistanceMm),
            Number("The target's height, in mm", settings[Setting.TargetHeightMm]),
            Number("The lens's horizontal field of view, in degrees", settings[Setting.FieldOfViewDeg]),
            Number("From the floor to the lens, in mm", settings[Setting.CameraHeightMm]));
        return new MarkedTarget(placement, colours);
    }

    public bool Retries(string problem) => YesOrNo($"{problem}\nTry again?");

    private static char Initial(string answer) => answer == "" ? ' ' : char.ToLowerInvariant(answer[0]);

    private bool YesOrNo(string question) => Ask($"{question} [y]es or [n]o", answer => Initial(answer) switch
    {
        'y' => true,
        'n' => false,
        _ => throw new FormatException("Answer y or n."),
    });

    private int Number(string question, int offered) => Ask(
        $"{question} [{offered}]",
        answer => answer == "" ? offered
            : int.TryParse(answer, NumberStyles.None, null, out int number) ? number
            : throw new FormatException("Give a whole number."));

    private Region Box(string question, Region? offered) => Ask(
        offered is { } box
            ? $"{question} [{box.X * Zoom},{box.Y * Zoom},{box.Width * Zoom},{box.Height * Zoom}]"
            : question,
        answer => answer == "" && offered is { } taken ? taken : RegionText.Parse("The box", answer, SidePx));

    private T Ask<T>(string question, Func<string, T> read)
    {
        while (true)
        {
            questions.Write($"{question}: ");

            // A console cannot be interrupted in mid-line, so the line is read on another thread.
            string answer = Task.Run(answers.ReadLine, cancel).WaitAsync(cancel).GetAwaiter().GetResult()
                ?? throw new InputException("--motors and --guided need someone to answer, but the input has ended.");
            try
            {
                return read(answer.Trim());
            }
            catch (Exception e) when (e is FormatException or InputException)
            {
                questions.WriteLine(e.Message);
            }
        }
    }
}
