using System.Text.RegularExpressions;
using BioTrack.Files;

namespace BioTrack.HostLink.Bringup.Flashing;

/// <summary>Carries out a <see cref="FlashPlan"/>. It deploys no image that the runtime would refuse.</summary>
/// <param name="run">Runs a program, and is told whether the user should see what it prints.</param>
internal sealed partial class Flasher(
    FlashPlan plan, Func<ToolCommand, bool, ToolResult> run, TextWriter progress, CancellationToken cancel)
{
    /// <summary>On its first boot a runtime formats its drive, and may not answer at once.</summary>
    private const int DetailsAttempts = 3;

    private const string BoardAdvice =
        "Check that --port is the board's own USB socket and that no other program has it open. "
        + "Some boards need their BOOT button held as flashing starts.";

    public TimeSpan BootWait { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>Returns how the deployed image matches the runtime.</summary>
    public NativeMatch[] Run()
    {
        if (plan.OwnFlasher is not null) CheckRelease();
        else if (!File.Exists(plan.Flasher)) Do(plan.Install, "It needs the .NET SDK and a connection to NuGet.");

        // Whatever can fail without the board comes first.
        if (plan.OwnImage is null) Build(null);
        NativeLibrary[] image = ImageManifest.Of(plan.Image);
        DeviceDetails board = EnsureRuntime();

        progress.WriteLine($"{plan.ReadDetails.What}.");
        NativeMatch[] matches = NativeMatch.Compare(image, board);
        if (plan.OwnImage is null && matches.Where(match => !match.Fits).ToArray() is [{ Substitute: { } substitute }])
        {
            Build(substitute);
            matches = NativeMatch.Compare(ImageManifest.Of(plan.Image), board);
        }

        if (matches.Select(match => match.Advice).OfType<string>().ToArray() is [_, ..] advice)
            throw new InputException(
                $"The image would not start on this runtime, so it was not deployed.\n{string.Join('\n', advice)}");
        Do(plan.Deploy, BoardAdvice);
        return matches;
    }

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex Release();

    private void CheckRelease()
    {
        ToolResult result = run(new ToolCommand(plan.Flasher, "--version"), false);
        string[] named = [.. Release().Matches(result.Output).Select(match => match.Value)];
        if (named.Contains(PinnedVersions.Flasher)) return;
        throw new InputException(
            $"--nanoff {plan.Flasher}: is not a working nanoff {PinnedVersions.Flasher}. It says "
            + $"\"{result.Output.Trim().Split('\n')[0].Trim()}\". Leave --nanoff out to have that release installed.");
    }

    private void Build(NativeLibrary? substitute) =>
        Do(plan.Build(substitute), "The first build needs a connection to NuGet.");

    private DeviceDetails EnsureRuntime()
    {
        DeviceDetails? Read() => DeviceDetails.TryParse(run(plan.ReadDetails.Command, false).Output);
        bool IsWanted(DeviceDetails board) => board.Target == PinnedVersions.Target && board.Runtime == plan.Runtime;
        if (Read() is { } present && IsWanted(present))
        {
            progress.WriteLine($"The board has {present.Target} {present.Runtime} already.");
            return present;
        }

        Do(plan.FlashRuntime, $"{BoardAdvice} If that release is no longer published, name another with --runtime.");
        for (int attempt = 0; attempt < DetailsAttempts; attempt++)
        {
            Task.Delay(BootWait, cancel).GetAwaiter().GetResult();
            if (Read() is not { } board) continue;

            // nanoff has been known to report success and leave the old runtime in place.
            return IsWanted(board) ? board : throw new InputException(
                $"{plan.Port}: after flashing, the board still has {board.Target} {board.Runtime}. {BoardAdvice}");
        }

        throw new InputException($"{plan.Port}: the new runtime does not answer. Press the board's EN, and retry.");
    }

    private void Do(FlashStep step, string advice)
    {
        progress.WriteLine($"{step.What}.\n  {step.Command}");
        int code = run(step.Command, true).ExitCode;
        if (code != 0) throw new InputException($"`{step.Command}` failed with exit code {code}. {advice}");
    }
}
