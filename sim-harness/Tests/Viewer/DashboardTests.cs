using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using System.Text;
using BioTrack.Core.Common;
using BioTrack.Core.Modes;
using BioTrack.Core.Safety;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.HostLink.Logs;
using BioTrack.Sim.Tests.Cli.Logs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

[Collection(nameof(Browser))]
public sealed class DashboardTests : IDisposable
{
    private readonly Browser _browser;
    private readonly TempFolder _folder = new();
    private readonly TetheredRobot _robot = new(inArena: false);
    private readonly Running _dashboard;
    private readonly Uri _address;

    public DashboardTests(Browser browser)
    {
        // With no arena its wheels never turn, which must not pass for a stall.
        _robot.Robot.Settings.TrySet(Setting.StallTimeoutMs, SettingTable.Describe(Setting.StallTimeoutMs).Max);
        _browser = browser;
        _dashboard = new Running("dashboard", "--port", _robot.Address, "--out", _folder["live.mcap"]);
        _dashboard.AwaitMessage("Open that address");
        _address = new Uri(_dashboard.Output.Trim());
    }

    private string Origin => _address.GetLeftPart(UriPartial.Authority);

    private string Key => _address.Fragment["#key=".Length..];

    public void Dispose()
    {
        _dashboard.Dispose();
        _robot.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Keys_drive_the_robot_and_every_way_of_stopping_stops_it()
    {
        IPage page = await _browser.OpenAsync(_address.AbsoluteUri);
        await page.ClickAsync("#manual");
        await Expect(page.Locator("[data-way=ahead]")).ToBeEnabledAsync();

        await page.Keyboard.DownAsync("w");
        await page.Keyboard.DownAsync("ArrowLeft");
        Tools.Await(() =>
            _robot[Field.ManualSpeedMmps] > 0 && _robot[Field.ManualTurnDegps] > 0 && _robot[Field.RightDuty] > 0);
        await page.Keyboard.UpAsync("w");
        Tools.Await(() => _robot[Field.ManualSpeedMmps] == 0);
        await page.EvaluateAsync("window.dispatchEvent(new Event('blur'))");
        Tools.Await(() => _robot[Field.ManualTurnDegps] == 0);

        Func<Task>[] waysToStop =
            [() => page.ClickAsync("#stop"), () => page.Keyboard.PressAsync("Space"), () => page.CloseAsync()];
        foreach (Func<Task> stop in waysToStop)
        {
            await page.ClickAsync("#chase");
            Tools.Await(() => _robot.Robot.Mode == Mode.Search);
            await stop();
            AwaitStop();
        }

        Assert.Empty(_browser.Complaints);
    }

    [Fact]
    public async Task Settings_are_set_taught_saved_and_logged()
    {
        IPage page = await _browser.OpenAsync(_address.AbsoluteUri);
        await Expect(page.Locator("#picture-age")).ToContainTextAsync("snapshot");

        // From now on the frame's top left quarter is green, and the rest grey.
        for (int at = 0; at < FrameFormat.Bytes; at++)
        {
            bool green = at < FrameFormat.Bytes / 2 && at % FrameFormat.RowBytes < FrameFormat.RowBytes / 2;
            _robot.Frame[at] = green ? ((byte[])[120, 70, 120, 60])[at % 4] : (byte)128;
        }

        int[] settings = _robot.Robot.Settings.Values;
        await page.ClickAsync("summary");
        foreach (string value in (string[])["999", "33"])
        {
            await page.FillAsync("[name='pursue.lead_percent']", value);
            await page.Keyboard.PressAsync("Enter");
        }

        Tools.Await(() => settings[Setting.LeadPercent] == 33);
        await page.ClickAsync("#snapshot");
        Task<int> RedLevel() =>
            page.Locator("#camera").EvaluateAsync<int>("c => c.getContext('2d').getImageData(50, 50, 1, 1).data[0]");
        Tools.Await(() => RedLevel().Result is > 15 and < 35);
        await page.DragAndDropAsync("#camera", "#camera",
            new() { SourcePosition = new() { X = 30, Y = 30 }, TargetPosition = new() { X = 110, Y = 100 } });
        await page.ClickAsync("[data-teach=obstacle]");
        await Expect(page.Locator("[name='obstacle.colour_v']")).ToHaveValueAsync("60");
        await page.ClickAsync("#save");
        await Expect(page.Locator("#answer")).ToHaveTextAsync("Saved on the robot.");

        Assert.Equal([120, 70, 60], settings[Setting.ObstacleY..(Setting.ObstacleV + 1)]);
        Assert.Equal(1, _robot.Saves);
        Assert.Empty(_browser.Complaints);
        _robot.Unplugged = true;
        await Expect(page.Locator("#verdict")).ToHaveTextAsync("The robot is silent");
        await Expect(page.Locator("#chase")).ToBeDisabledAsync();
        _dashboard.Interrupt();
        await Expect(page.Locator("#verdict")).ToHaveTextAsync("biotrack has gone");
        await page.CloseAsync();
        Assert.Equal(33, Tools.Entries<SettingsEntry>(_folder["live.mcap"])[^1].Values["pursue.lead_percent"]);
    }

    [Fact]
    public async Task Another_page_can_neither_command_nor_frame_it_even_with_the_key()
    {
        IPage page = await _browser.OpenAsync(_folder.Write("other.html", $"<iframe src='{_address}'></iframe>"));

        string fate = await page.EvaluateAsync<string>(
            """
            address => new Promise(resolve => {
              const socket = new WebSocket(address);
              socket.onopen = () => resolve('open');
              socket.onclose = () => resolve('refused');
            })
            """,
            $"ws://{_address.Authority}/live?key={Key}");

        Assert.Equal("refused", fate);
        await Expect(page.FrameLocator("iframe").Locator("#chase")).ToHaveCountAsync(0);
        Assert.Contains(
            _browser.Complaints, complaint => complaint.Contains("frame-ancestors", StringComparison.Ordinal));
    }

    [Fact]
    public async Task It_listens_on_loopback_and_admits_only_its_own_origin_name_and_key()
    {
        async Task<HttpStatusCode> Knock(string? origin, string key, string? host = null)
        {
            using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
            await Record.ExceptionAsync(() => ConnectAsync(socket, origin, key, host));
            return socket.HttpStatusCode;
        }

        string otherName = $"other.test:{_address.Port}";
        Assert.Equal(HttpStatusCode.SwitchingProtocols, await Knock(Origin, Key));
        Assert.Equal(HttpStatusCode.Forbidden, await Knock(Origin, ""));
        Assert.Equal(HttpStatusCode.Forbidden, await Knock(Origin, Key[..^1]));
        Assert.Equal(HttpStatusCode.Forbidden, await Knock(null, Key));
        Assert.Equal(HttpStatusCode.Forbidden, await Knock("http://127.0.0.1", Key));
        Assert.Equal(HttpStatusCode.Forbidden, await Knock($"http://{otherName}", Key, otherName));
        IPEndPoint[] listening = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listening, place => place.Port == _address.Port).Address);
    }

    [Fact]
    public async Task Bad_orders_are_refused_and_ending_the_command_stops_the_robot()
    {
        using var socket = new ClientWebSocket();
        await ConnectAsync(socket, Origin, Key);
        async Task Order(string json, string answer)
        {
            await socket.SendAsync(Encoding.UTF8.GetBytes(json), WebSocketMessageType.Text, true, default);
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
            byte[] heard = new byte[1 << 16];
            for (string text = ""; !text.Contains(answer, StringComparison.Ordinal);)
                text = Encoding.UTF8.GetString(heard, 0, (await socket.ReceiveAsync(heard, patience.Token)).Count);
        }

        await Order("""{"action":"set","name":"hap.b","value":"-4"}""", "takes a whole number");
        await Order("""{"action":"steer","speed_mmps":100}""", "not armed");
        await Order("""{"action":"teach","name":"target","region":[0,0,9,9]}""", "Take a snapshot");
        await Order("""{"action":"fly"}""", "no order");
        await Order("""{"action":"chase"}""", "Chasing");

        Assert.Equal(0, _dashboard.Interrupt().ExitCode);
        AwaitStop();
    }

    [Fact]
    public async Task Closing_the_page_leaves_alone_a_robot_that_its_button_armed()
    {
        _robot.PressButton();
        IPage page = await _browser.OpenAsync(_address.AbsoluteUri);
        await Expect(page.Locator("#readings")).ToContainTextAsync("armed by button");

        await page.Keyboard.PressAsync("w");
        await page.CloseAsync();
        _dashboard.Interrupt();

        Assert.Equal((ArmedBy.Button, 0), (_robot.Robot.Supervisor.ArmedBy, _robot[Field.ManualSpeedMmps]));
    }

    private void AwaitStop() =>
        Tools.Await(() => _robot[Field.StopReason] == (int)StopReason.Asked && _robot[Field.RightDuty] == 0);

    private Task ConnectAsync(ClientWebSocket socket, string? origin, string key, string? host = null)
    {
        socket.Options.Proxy = null;
        if (origin is not null) socket.Options.SetRequestHeader("Origin", origin);
        if (host is not null) socket.Options.SetRequestHeader("Host", host);
        return socket.ConnectAsync(new Uri($"ws://{_address.Authority}/live?key={key}"), default);
    }
}
