using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using BioTrack.Files;
using BioTrack.HostLink.Bringup.Flashing;
using BioTrack.ImagePacker;
using BioTrack.Profiler;

namespace BioTrack.Sim.Tests.Cli.Firmware;

public sealed class FlashTests : IDisposable
{
    private static readonly NativeLibrary OlderFileSystem = PinnedVersions.Substitutes[0];

    private readonly TempFolder _folder = new();
    private readonly FlashPlan _plan;
    private readonly MockFlasher _mock;

    public FlashTests() => _mock = new MockFlasher(_plan = new FlashPlan(PathOf("checkout"), "mock-port"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_blank_board_gets_the_pinned_runtime_and_then_the_image()
    {
        Flash();
        Assert.Equal(["install", "build", "--update", "--deploy"], _mock.Done);
        Assert.Equal(PinnedVersions.Runtime, _mock.Runtime);
    }

    [Fact]
    public void A_board_that_has_the_runtime_keeps_it()
    {
        _mock.Runtime = PinnedVersions.Runtime;
        Flash();
        Assert.DoesNotContain("--update", _mock.Done);
    }

    [Fact]
    public void A_runtime_that_needs_another_known_release_of_a_library_gets_an_image_built_with_it()
    {
        _mock.Natives = MockFlasher.With(OlderFileSystem);
        Assert.Contains(OlderFileSystem, Flash().Select(match => match.Needed));
        Assert.Equal(["build 1.1.93", "--deploy"], _mock.Done[^2..]);
    }

    [Fact]
    public void An_image_that_the_runtime_would_refuse_is_not_deployed()
    {
        _mock.Natives = MockFlasher.With(OlderFileSystem with { Checksum = 0xD17E2F55 });
        string message = Assert.Throws<InputException>(Flash).Message;
        Assert.Contains("nanoFramework.System.IO.FileSystem whose description names 0xD17E2F55", message);
        Assert.DoesNotContain("--deploy", _mock.Done);
    }

    [Fact]
    public void A_flash_that_reports_success_and_changes_nothing_is_noticed()
    {
        (_mock.Runtime, _mock.KeepsOldRuntime) = ("1.12.1.115", true);
        Assert.Contains("still has ESP32_REV0 1.12.1.115", Assert.Throws<InputException>(Flash).Message);
    }

    [Theory]
    [InlineData("install")]
    [InlineData("build")]
    [InlineData("--update")]
    [InlineData("--deploy")]
    public void A_step_that_fails_is_the_last_and_is_named(string step)
    {
        _mock.FailingStep = step;
        Assert.Contains(step, Assert.Throws<InputException>(Flash).Message);
        Assert.Equal(step, _mock.Done[^1]);
    }

    [Theory]
    [InlineData(PinnedVersions.Flasher)]
    [InlineData("3.0.1")]
    public void The_command_drives_a_mock_nanoff_if_it_is_the_pinned_release(string release)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The mock is a shell script.");
            return;
        }

        (string nanoff, string image, string calls) = (PathOf("nanoff"), PathOf("my image.bin"), PathOf("calls"));
        MockFlasher.WriteImage(image, PinnedVersions.Libraries);
        File.WriteAllText(nanoff, $"""
            #!/bin/sh
            echo "$@" >> '{calls}'
            echo 'nanoff {release}+1a2b3c'
            echo '{MockFlasher.Details(PinnedVersions.Runtime, PinnedVersions.Libraries)}'
            """);
        File.SetUnixFileMode(nanoff, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var run = CommandRun.Of("flash", "--port", "mock-port", "--nanoff", nanoff, "--image", image, "--json");
        if (release != PinnedVersions.Flasher)
        {
            run.AssertRefused(release, PinnedVersions.Flasher);
            Assert.Equal(["--version"], File.ReadAllLines(calls));
            return;
        }

        Assert.Equal(PinnedVersions.Libraries.Length, run.Json.GetProperty("natives").GetArrayLength());
        Assert.StartsWith(
            $"--nanodevice --deploy --image {image} --serialport mock-port", File.ReadAllLines(calls)[^1]);
    }

    [Fact]
    public void A_dry_run_prints_the_steps_with_the_pinned_versions_as_the_guide_has_them()
    {
        var run = CommandRun.Of("flash", "--port", "mock-port", "--dry-run");
        string guide = File.ReadAllText(Path.Join(SharedData.Checkout, "docs/firmware.md"));
        string[] pins =
        [
            $"--version {PinnedVersions.Flasher} --allow-roll-forward",
            $"--target {PinnedVersions.Target} --fwversion {PinnedVersions.Runtime}",
        ];
        Assert.All(pins, pin => Assert.True(run.Output.Contains(pin) && guide.Contains(pin), pin));
        JsonElement steps = CommandRun.Of("flash", "--dry-run", "--json").Json.GetProperty("steps");
        Assert.StartsWith("biotrack doctor", steps.EnumerateArray().Last().GetProperty("command").GetString());
    }

    [Theory]
    [InlineData("--link", "mock-port")]
    [InlineData("--runtime", "latest")]
    public void Bad_options_are_refused(string option, string value) =>
        CommandRun.Of("flash", "--dry-run", "--port", "mock-port", option, value).AssertRefused(option, value);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void Versions_reads_details_as_shells_save_them_and_names_the_package_to_change(string encoding)
    {
        string path = PathOf("details.txt");
        void Save(NativeLibrary[] natives) => File.WriteAllText(
            path,
            MockFlasher.Details("1.17.0.1", natives).Replace("\n", "\e[0m\r\n\e[36m"),
            Encoding.GetEncoding(encoding));
        Save(PinnedVersions.Libraries);
        Assert.True(CommandRun.Of("versions", path, "--json").Json.GetProperty("fits").GetBoolean());
        Save(MockFlasher.With(OlderFileSystem)[1..]);
        CommandRun.Of("versions", path)
            .AssertRefused("lacks mscorlib", "nanoFramework.System.IO.FileSystem 1.1.93 in place of 1.1.96");
        File.WriteAllText(path, "Error E2000: Error connecting to nano device.");
        CommandRun.Of("versions", path).AssertRefused(path, "no native assemblies");
    }

    [Fact]
    public void A_damaged_list_of_checksums_is_refused()
    {
        File.WriteAllText(PathOf("image.json"), """{"version":1,"natives":[{"assembly":"mscorlib"}]}""");
        Assert.Contains(
            "image.json", Assert.Throws<InputException>(() => ImageManifest.Of(PathOf("image.bin"))).Message);
    }

    [Fact]
    public void The_pinned_libraries_are_those_of_packages_config()
    {
        // Streams has no native half.
        IEnumerable<string> listed = XDocument.Load(Path.Join(SharedData.Checkout, "firmware/Esp32/packages.config"))
            .Descendants("package").Select(one => $"{one.Attribute("id")!.Value} {one.Attribute("version")!.Value}")
            .Where(one => !one.Contains("Streams"));
        Assert.Equal(listed, PinnedVersions.Libraries.Select(one => $"{one.Package} {one.PackageVersion}"));
        Assert.Equal(PeFile.NativeChecksum(NanoBuild.LibraryPe()), PinnedVersions.Libraries[0].Checksum);
    }

    [Fact]
    public void Packing_writes_the_crcs_that_a_published_file_has_and_only_ever_enlarges_a_frame()
    {
        byte[] published = NanoBuild.LibraryPe(), packed = [.. published];
        PeFile.UpdateCrcs(packed);
        Assert.Equal(published, packed);
        PeFile.RoundFrameSizes(packed);
        Assert.NotEqual(published, packed);
        Assert.All(packed.Zip(published).Skip(PeFile.HeaderBytes), pair => Assert.True(pair.First >= pair.Second));
    }

    private string PathOf(string name) => _folder[name];

    private NativeMatch[] Flash() =>
        new Flasher(_plan, _mock.Run, TextWriter.Null, default) { BootWait = TimeSpan.Zero }.Run();
}
