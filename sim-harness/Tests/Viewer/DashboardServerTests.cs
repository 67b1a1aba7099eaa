using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using System.Text;
using BioTrack.Core.Common;
using BioTrack.Core.Settings;
using BioTrack.Core.Telemetry;
using BioTrack.Sim.Tests.Cli.Logs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BioTrack.Sim.Tests.Viewer;

[Collection(nameof(Browser))]
public sealed class DashboardServerTests(Browser browser) : IDisposable
{
    private readonly LiveDashboard _live = new();

    private string Origin => _live.Address.GetLeftPart(UriPartial.Authority);

    private string Key => _live.Address.Fragment["#key=".Length..];

    public void Dispose() => _live.Dispose();

    [Fact]
    public async Task Another_page_can_neither_command_nor_frame_it_even_with_the_key()
    {
        string other = _live.Folder.Write("other.html", $"<iframe src='{_live.Address}'></iframe>");
        IPage page = await browser.OpenAsync(other);

        string fate = await page.EvaluateAsync<string>(
            """
            address => new Promise(resolve => {
              const socket = new WebSocket(address);
              socket.onopen = () => resolve('open');
              socket.onclose = () => resolve('refused');
            })
            """,
            $"ws://{_live.Address.Authority}/live?key={Key}");

        Assert.Equal("refused", fate);
        await Expect(page.FrameLocator("iframe").Locator("#chase")).ToHaveCountAsync(0);
        Assert.Contains(
            browser.Complaints, complaint => complaint.Contains("frame-ancestors", StringComparison.Ordinal));
    }

    [Fact]
    public async Task It_listens_on_loopback_and_admits_only_its_own_origin_name_and_key()
    {
        async Task<HttpStatusCode> Request(string? origin, string key, string? host = null)
        {
            using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
            await Record.ExceptionAsync(() => ConnectAsync(socket, origin, key, host));
            return socket.HttpStatusCode;
        }

        string otherName = $"other.test:{_live.Address.Port}";
        Assert.Equal(HttpStatusCode.SwitchingProtocols, await Request(Origin, Key));
        Assert.Equal(HttpStatusCode.Forbidden, await Request(Origin, ""));
        Assert.Equal(HttpStatusCode.Forbidden, await Request(Origin, Key[..^1]));
        Assert.Equal(HttpStatusCode.Forbidden, await Request(null, Key));
        Assert.Equal(HttpStatusCode.Forbidden, await Request("http://127.0.0.1", Key));
        Assert.Equal(HttpStatusCode.Forbidden, await Request($"http://{otherName}", Key, otherName));
        IPEndPoint[] listening = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listening, at => at.Port == _live.Address.Port).Address);
    }

    [Fact]
    public async Task Commands_are_answered_or_refused_and_ending_the_command_stops_the_robot()
    {
        using var socket = new ClientWebSocket();
        await ConnectAsync(socket, Origin, Key);
        async Task Send(string json, string answer)
        {
            await socket.SendAsync(Encoding.UTF8.GetBytes(json), WebSocketMessageType.Text, true, default);
            using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(60));
            byte[] heard = new byte[1 << 16];
            for (string text = ""; !text.Contains(answer, StringComparison.Ordinal);)
                text = Encoding.UTF8.GetString(heard, 0, (await socket.ReceiveAsync(heard, timeout.Token)).Count);
        }

        await Send("""{"action":"set","name":"hap.b","value":"-4"}""", "takes a whole number");
        await Send("""{"action":"steer","speed_mmps":100}""", "not armed");
        await Send("""{"action":"teach","name":"target","region":[0,0,9,9]}""", "Take a snapshot");
        await Send("""{"action":"fly"}""", "no order");
        await Send("""{"action":"set_all","values":{"hap.b":7,"use.hap":2}}""", "use.hap takes a whole number");
        await Send("""{"action":"calibrate","name":"target","data":"AAAA","region":[0,0,9,9]}""", "Take a snapshot");
        await Send("""{"action":"set","name":"pursue.lead_percent","value":"33"}""", "is 33 until");
        await Send("""{"action":"snapshot"}""", "/snapshot");
        await Send("""{"action":"teach","name":"obstacle","region":[0,0,9,9]}""", "Learned the obstacle");
        await Send("""{"action":"chase"}""", "Chasing");

        Assert.Equal(0, _live.Command.Interrupt().ExitCode);
        Tools.Await(() => _live.Robot[Field.StopReason] == (int)StopReason.Asked);
        Assert.Equal((33, 0), (_live.Settings[Setting.LeadPercent], _live.Settings[Setting.ObstacleY]));
        Assert.NotEqual(7, _live.Settings[Setting.DoubtGain]);
    }

    private Task ConnectAsync(ClientWebSocket socket, string? origin, string key, string? host = null)
    {
        socket.Options.Proxy = null;
        if (origin is not null) socket.Options.SetRequestHeader("Origin", origin);
        if (host is not null) socket.Options.SetRequestHeader("Host", host);
        return socket.ConnectAsync(new Uri($"ws://{_live.Address.Authority}/live?key={key}"), default);
    }
}
