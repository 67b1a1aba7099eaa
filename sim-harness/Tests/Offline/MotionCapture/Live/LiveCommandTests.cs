using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using BioTrack.MotionCapture.Calibration;
using BioTrack.MotionCapture.Geometry;
using BioTrack.Sim.Tests.Cli.Logs;
using BioTrack.Sim.Tests.Offline.Media;
using BioTrack.Sim.Tests.Viewer;
using Microsoft.Playwright;

namespace BioTrack.Sim.Tests.Offline.MotionCapture.Live;

[Collection(nameof(Browser))]
public sealed class LiveCommandTests(Browser browser) : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly List<NetworkCamera> cameras = [];

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        cameras.ForEach(camera => camera.Dispose());
        http.Dispose();
        folder.Dispose();
    }

    private string[] Arguments(params string[] more) =>
        ["arena", "live", folder.Root, "--out", folder["live.csv"], "--listen", "127.0.0.1:0", .. more];

    private void WriteImages(params int[] frames)
    {
        CameraRig rig = SpotFootage.Prepare(folder.Root, frames.Length);
        foreach ((CalibratedCamera camera, int count) in rig.Cameras.Zip(frames))
            SpotFootage.WriteImages(folder[camera.Name], camera, count, framesPerSecond: 50);
    }

    private Running StartStreams(int count)
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        cameras.AddRange(SpotFootage.Prepare(folder.Root, count).Cameras.Select(camera => new NetworkCamera(camera)));
        var live = new Running(Arguments([.. cameras.SelectMany(camera => (string[])["--camera", camera.Option])]));
        live.AwaitMessage("Ctrl+C");
        http.BaseAddress = new Uri(live.Output.Trim());
        return live;
    }

    private void AwaitMoreRows()
    {
        int Rows() => File.Exists(folder["live.csv"]) ? File.ReadAllLines(folder["live.csv"]).Length : 0;
        int before = Rows();
        Tools.Await(() => Rows() > before + 15);
    }

    [Fact]
    public void Played_files_give_the_rows_that_track_gives_and_one_that_ends_does_not_stop_the_others()
    {
        WriteImages(40, 40, 20);

        JsonElement result = CommandRun.Of(Arguments("--fps", "50", "--json")).Json;

        List<TrackPoint> rows = KnownTracks.ReadCsv(folder["live.csv"]);
        Assert.Equal(Enumerable.Range(0, 40), rows.Select(row => (int)row.Frame));
        Assert.All(rows, row => Assert.InRange((row.Position - SpotFootage.At(row.Frame / 50.0)).Length, 0, 0.02));
        Assert.Equal([40, 40, 20], result.GetProperty("cameras").EnumerateArray()
            .Select(each => each.GetProperty("frames").GetInt32()));
        Assert.True(result.GetProperty("delay_ms").GetProperty("median").GetDouble() > 0);

        _ = CommandRun.Of("arena", "track", folder.Root, "--fps", "50", "--out", folder["track.csv"], "--json").Json;
        Assert.All(KnownTracks.ReadCsv(folder["track.csv"]).Zip(rows), pair =>
            Assert.InRange((pair.First.Position - pair.Second.Position).Length, 0, 0.001));
    }

    [Fact]
    public void What_cannot_work_is_refused_and_an_earlier_file_is_kept()
    {
        WriteImages(2, 2);
        folder.Write("live.csv", "earlier");
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        CommandRun Run(params string[] more) => CommandRun.Of(["arena", "live", folder.Root, "--fps", "50", .. more]);

        CommandRun.Of(Arguments("--fps", "50")).AssertRefused("live.csv", "--force");
        CommandRun.Of(Arguments("--force")).AssertRefused("--fps");
        Run("--out", folder["calibration.xml"], "--force").AssertRefused("is an input");
        Run("--camera", "side=a.mp4").AssertRefused("NAME=SOURCE", "cam1, cam2");
        Run("--camera", "cam1=absent.mp4").AssertRefused("absent.mp4", "no such file");
        Run("--listen", "127.0.0.1").AssertRefused("--listen");
        Run("--listen", $"{taken.LocalEndpoint}", "--out", folder["live.csv"], "--force")
            .AssertRefused("cannot listen");
        CommandRun.Of("arena", "live", folder["calibration.xml"]).AssertRefused("--camera cam1=SOURCE");
        Assert.Equal("earlier", File.ReadAllText(folder["live.csv"]));
    }

    [Fact]
    public void If_no_camera_ever_gives_a_picture_of_its_size_the_run_ends_with_the_cause()
    {
        FrameSourceTests.SkipWithoutFfmpeg();
        SpotFootage.Prepare(folder.Root, 1);

        CommandRun.Of(Arguments("--camera", "lavfi:color=size=32x32"))
            .AssertRefused("no camera gives pictures", "calibrated at 96 x 72 pixels, not 32 x 32");
        Assert.False(File.Exists(folder["live.csv"]));
    }

    [Fact]
    public void Cameras_that_close_or_freeze_do_not_stop_the_others_and_are_taken_back()
    {
        using Running live = StartStreams(3);
        Tools.Await(() => http.GetStringAsync("status", Cancel).Result.Split("\"running\"").Length == 4);
        AwaitMoreRows();

        (cameras[0].IsOff, cameras[1].IsFrozen) = (true, true);
        live.AwaitMessage("'cam1' gives no pictures");
        live.AwaitMessage("'cam2' gives no pictures (it fell silent)");
        AwaitMoreRows();
        (cameras[0].IsOff, cameras[1].IsFrozen) = (false, false);
        live.AwaitMessage("'cam1' is back");
        live.AwaitMessage("'cam2' is back");
        AwaitMoreRows();

        Assert.Equal(0, live.Interrupt().ExitCode);
        List<TrackPoint> rows = KnownTracks.ReadCsv(folder["live.csv"]);
        Assert.InRange(rows.Average(row => Math.Abs(row.Position.Length - 0.5)), 0, 0.02);
    }

    [Fact]
    public async Task Clients_get_the_events_of_Braid_and_other_sites_get_nothing()
    {
        using Running live = StartStreams(1);
        using var stranger = new HttpRequestMessage(HttpMethod.Get, "status") { Headers = { Host = "example.test" } };
        Assert.Equal(HttpStatusCode.Forbidden, (await http.SendAsync(stranger, Cancel)).StatusCode);
        using var stream = new StreamReader(await http.GetStreamAsync("events", Cancel));
        AwaitMoreRows();
        live.Interrupt();

        string[] events = (await stream.ReadToEndAsync(Cancel)).Split("\n\n", StringSplitOptions.RemoveEmptyEntries);

        const string prefix = "event: braid\ndata: ";
        Assert.All(events, each => Assert.StartsWith($"{prefix}{{\"v\":3,\"msg\":", each));
        JsonElement[] data = [.. events.Select(each => JsonDocument.Parse(each[prefix.Length..]).RootElement)];
        JsonProperty[] messages = [.. data.Select(each => each.GetProperty("msg").EnumerateObject().Single())];
        Assert.Matches(
            "^CalibrationFlydraXml (EndOfFrame )*(Birth )?(Update EndOfFrame )+.*Death EndOfFrame$",
            string.Join(' ', messages.Select(message => message.Name)));
        Assert.Equal(CalibrationXml.ToText(SpotFootage.Rig(1)), messages[0].Value.GetString());

        int at = Array.FindIndex(messages, message => message.Name == "Update");
        Assert.Equal(
            "obj_id,frame,x,y,z,xvel,yvel,zvel,P00,P01,P02,P11,P12,P22,P33,P44,P55",
            string.Join(',', messages[at].Value.EnumerateObject().Select(field => field.Name)));
        long frame = data[at].GetProperty("synced_frame").GetInt64();
        double[] row = File.ReadLines(folder["live.csv"]).Skip(1)
            .Select(line => line.Split(',').Select(Convert.ToDouble).ToArray()).First(cells => cells[1] == frame);
        Assert.Equal(row[2], data[at].GetProperty("trigger_timestamp").GetDouble(), tolerance: 1e-5);
        Assert.Equal(row[3], messages[at].Value.GetProperty("x").GetDouble(), tolerance: 1e-5);
        Assert.Equal(row[6], messages[at].Value.GetProperty("xvel").GetDouble(), tolerance: 1e-5);
        Assert.True(data[at].GetProperty("latency").GetDouble() > 0);
    }

    [Fact]
    public async Task The_page_shows_the_object_and_the_state_of_the_camera_and_of_its_connection()
    {
        using Running live = StartStreams(1);

        IPage page = await browser.OpenAsync($"{http.BaseAddress}");

        await Assertions.Expect(page.Locator("#objects tr")).ToHaveCountAsync(1);
        await Assertions.Expect(page.Locator("#cameras h2")).ToHaveTextAsync("cam1 running");
        await Assertions.Expect(page.Locator("#cameras img")).ToHaveJSPropertyAsync("naturalWidth", SpotFootage.Width);
        Assert.All(browser.Complaints, loaded => Assert.StartsWith($"{http.BaseAddress}", loaded));
        cameras[0].IsOff = true;
        await Assertions.Expect(page.Locator("#cameras h2")).ToHaveTextAsync("cam1 lost");
        live.Interrupt();
        await Assertions.Expect(page.Locator("#connection")).ToHaveTextAsync("not connected");
    }
}
