using BioTrack.Core;
using BioTrack.Core.Learning;
using BioTrack.Core.Link.Protocol;
using BioTrack.Core.Settings;
using BioTrack.Esp32.Link;
using BioTrack.Esp32.Storage;
using BioTrack.HostLink.Settings;
using BioTrack.Simulator.World;
using BioTrack.Simulator.World.Scenarios;
using BioTrack.VirtualBoard;

namespace BioTrack.Sim.Tests.Simulator.VirtualBoard;

public sealed class StorageTests
{
    private static readonly byte[] SomeAdvisors = Convert.FromHexString("0101DC05010001001E2801E803");

    private readonly Board _board = new(new Simulation(ScenarioFile.Load("open"), 1)) { WorldWaits = true };

    [Fact]
    public void What_is_saved_outlasts_a_power_cut_and_the_rest_does_not()
    {
        using var robot = new BoardFixture();
        robot.Connect();
        robot.Set(Setting.CoastMs, 900);
        robot.Import(SomeAdvisors);
        robot.Execute(PacketKind.Save);
        int[] saved = robot.Settings();
        byte[] advisors = robot.Advisors();
        robot.Set(Setting.CoastMs, 100);
        robot.Import([1, 0]);
        Assert.NotEqual(advisors, robot.Advisors());
        robot.Wait(500);

        robot.PowerCycle();
        robot.Connect();
        Assert.Equal(saved, robot.Settings());
        Assert.Equal(advisors, robot.Advisors());
    }

    [Fact]
    public void What_a_run_taught_is_saved_once_it_has_stopped_but_its_settings_are_not() =>
        Assert.Contains(Enumerable.Range(1, 10), SavesWhatItLearned);

    [Fact]
    public void A_drive_that_cannot_be_read_leaves_the_defaults()
    {
        Save(Marked(1, 1));
        _board.Calling = name => _ = name == nameof(FileStream) ? throw new NotSupportedException() : 0;
        Assert.Equal(new RobotSettings().Values, Load().Settings.Values);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Power_lost_at_each_byte_of_a_save_leaves_the_old_record_or_the_new(int savesBefore)
    {
        HashSet<(int, int)> found = [];
        for (int bytes = 0; !found.Contains((777, 77)); bytes++)
        {
            _board.Flash.Files.Clear();
            for (int save = savesBefore; save > 0; save--) Save(Marked(save, (byte)save));

            // Twice, since the save after a cut must spare the one good slot as well.
            for (int cut = 0; cut < 2; cut++)
            {
                _board.Flash.PowerLastsBytes = _board.Flash.BytesWritten + bytes;
                Assert.True(Record.Exception(() => Save(Marked(777, 77))) is null or PowerCutException);
                _board.Flash.PowerLastsBytes = null;
                found.Add(MarksOf(Load()));
            }
        }

        Assert.Equal([(1, 1), (777, 1), (777, 77)], found.Order().ToArray());
    }

    [Fact]
    public void Damage_to_any_byte_of_the_newest_slot_brings_back_the_one_before()
    {
        Save(Marked(1, 1));
        Save(Marked(2, 2));
        List<byte> newest = _board.Flash.Files[@"I:\settings.b"];
        for (int at = 0; at < newest.Count; at++)
        {
            newest[at] ^= 0x10;
            Assert.Equal((1, 2), MarksOf(Load()));
            newest[at] ^= 0x10;
        }
    }

    [Fact]
    public void A_full_drive_is_reported_and_loses_nothing()
    {
        using var robot = new BoardFixture();
        robot.Connect();
        robot.Set(Setting.CoastMs, 900);
        robot.Execute(PacketKind.Save);
        robot.Board.Flash.IsFull = true;
        robot.Set(Setting.CoastMs, 100);
        Assert.Equal(Status.SaveFailed, robot.Ask(PacketKind.Save).Status);
        robot.PowerCycle();
        robot.Connect();
        Assert.Equal(900, robot.Get(Setting.CoastMs));
    }

    [Fact]
    public void Slots_of_version_1_load_with_defaults_for_what_they_lack_or_get_wrong()
    {
        // Three settings, of which the second is out of range.
        _board.Flash.Files[@"I:\settings.b"] =
            [.. Convert.FromHexString("2D65EE0E010000000700000001000000E70300003C000000")];
        _board.Flash.Files[@"I:\advisors.a"] =
            [.. Convert.FromHexString("20ED255E01000000070000000101DC05010001001E2801E803")];
        Robot robot = Load();
        int[] expected = new RobotSettings().Values;
        (expected[0], expected[2]) = (1, 60);
        Assert.Equal(expected, robot.Settings.Values);
        Assert.Equal(0x1E, MarksOf(robot).Advisors);
    }

    /// <summary>The files are those that the firmware of release 1.0.0 left on a virtual board's flash.</summary>
    [Fact]
    public void What_the_first_release_stored_loads_whole_and_survives_the_next_save()
    {
        string folder = Path.Join(SharedData.Checkout, "sim-harness/Tests/Simulator/VirtualBoard/Storage-1");
        foreach (string file in (string[])["settings.a", "settings.b", "advisors.a", "advisors.b"])
            _board.Flash.Files[$@"I:\{file}"] = [.. File.ReadAllBytes(Path.Join(folder, file))];
        var stored = SettingsFile.Read(Path.Join(folder, "expected.toml")).ToArray();
        Assert.Equal(50, stored.Length);
        int[] expected = new RobotSettings().Values;
        foreach ((int setting, int value) in stored) expected[setting] = value;
        var learned = new Robot(new RobotSettings());
        byte[] advisors = File.ReadAllBytes(Path.Join(folder, "advisors.a"))[SlotPair.HeaderBytes..];
        Assert.True(learned.Dea.Import(advisors, 0, advisors.Length));
        Assert.NotEqual(AdvisorsOf(new Robot(new RobotSettings())), AdvisorsOf(learned));

        for (int boot = 0; boot < 3; boot++)
        {
            Robot robot = Load();
            Assert.Equal(expected, robot.Settings.Values);
            Assert.Equal(AdvisorsOf(learned), AdvisorsOf(robot));
            Save(robot);
        }
    }

    private static byte[] AdvisorsOf(Robot robot)
    {
        byte[] bytes = new byte[AdvisorFormat.MaxBytes];
        return bytes[..robot.Dea.Export(bytes, 0)];
    }

    private static bool SavesWhatItLearned(int seed)
    {
        using var robot = new BoardFixture("hide", seed);
        robot.Connect();
        robot.Set(Setting.CoastMs, 0);
        byte[] untaught = robot.Advisors();
        bool openedWhileArmed = false;
        robot.Board.Calling = name => openedWhileArmed |= name == nameof(FileStream) && robot.Board.Standby;
        robot.Chase();
        robot.Wait(30_000);
        robot.Execute(PacketKind.Stop);
        byte[] taught = robot.Advisors();
        Assert.False(openedWhileArmed);

        robot.PowerCycle();
        robot.Connect();
        Assert.Equal(taught, robot.Advisors());
        Assert.NotEqual(0, robot.Get(Setting.CoastMs));

        // Not every chase teaches something.
        return !taught.SequenceEqual(untaught);
    }

    private static Robot Marked(int coastMs, byte advisorSpeed)
    {
        var robot = new Robot(new RobotSettings());
        byte[] advisors = [.. SomeAdvisors];
        advisors[8] = advisorSpeed;
        Assert.True(robot.Settings.TrySet(Setting.CoastMs, coastMs));
        Assert.True(robot.Dea.Import(advisors, 0, advisors.Length));
        return robot;
    }

    private static (int Settings, int Advisors) MarksOf(Robot robot) =>
        (robot.Settings.Values[Setting.CoastMs], robot.Dea.Matrices[0].Table[AdvisorMatrix.SpeedAt]);

    private void Save(Robot robot) => _board.Execute(() => Assert.True(new Store(new RomChecksum()).Save(robot)));

    private Robot Load()
    {
        var robot = new Robot(new RobotSettings());
        _board.Execute(() => new Store(new RomChecksum()).Load(robot));
        return robot;
    }
}
