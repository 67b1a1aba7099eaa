using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using BioTrack.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>
/// Serves the live page on loopback. All data and every command go through one WebSocket, which opens only for a page
/// of this very origin that knows the key. So neither another site in the same browser nor another account on the
/// machine can move the robot. Logs are behind the same key.
/// </summary>
internal sealed class DashboardServer : IDisposable
{
    private static readonly TimeSpan PingEvery = TimeSpan.FromSeconds(1), PongLimit = TimeSpan.FromSeconds(3);

    private readonly string _key = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private readonly WebApplication _app;
    private readonly string _page;
    private Func<WebSocket, CancellationToken, Task> _serve = (_, _) => Task.CompletedTask;
    private string? _logPath;

    /// <param name="port">0 for any that is free.</param>
    public DashboardServer(int port)
    {
        using var page = new StringWriter();
        PageWriter.WriteDashboard(page);
        _page = page.ToString();

        // The empty builder reads no settings file and no environment, so nothing can widen the address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        _app = builder.Build();
        _app.UseWebSockets();
        _app.Run(Answer);
        try
        {
            _app.Start();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            ((IDisposable)_app).Dispose();
            throw new InputException($"--http-port {port}: cannot listen there: {e.GetBaseException().Message}.", e);
        }
    }

    /// <summary>Lets pages in from now on.</summary>
    /// <param name="serve">Talks to one page until it goes.</param>
    /// <returns>What to open in a browser. The key follows the #, which a browser passes on to nobody.</returns>
    public string ServeRobot(Func<WebSocket, CancellationToken, Task> serve)
    {
        _serve = serve;
        return $"{_app.Urls.Single()}/#key={_key}";
    }

    /// <returns>What to open in a browser.</returns>
    public string ServeLog(string path)
    {
        _logPath = path;
        return $"{_app.Urls.Single()}/log?key={_key}";
    }

    public void Dispose()
    {
        _app.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)_app).Dispose();
    }

    private static Task Refuse(HttpResponse response, int status)
    {
        response.StatusCode = status;
        return Task.CompletedTask;
    }

    private Task Answer(HttpContext context)
    {
        (HttpRequest request, HttpResponse response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";

        // A site that points its own name at 127.0.0.1 still sends that name.
        if (request.Host.Host is not ("127.0.0.1" or "localhost"))
            return Refuse(response, StatusCodes.Status403Forbidden);

        bool hasKey = IsKey($"{request.Query["key"]}");
        bool isOwnPage = hasKey && request.Headers.Origin == $"http://{request.Host}";
        Task Only(bool allowed, Func<HttpContext, Task> serve) =>
            allowed ? serve(context) : Refuse(response, StatusCodes.Status403Forbidden);
        return (request.Method, request.Path.Value, _logPath) switch
        {
            ("GET", "/", null) => SendPageAsync(response),
            (_, "/live", null) when context.WebSockets.IsWebSocketRequest => Only(isOwnPage, ServeSocketAsync),
            ("POST", "/log", _) => Only(isOwnPage, LogPages.ShowUploadAsync),
            ("GET", "/log", string path) => Only(hasKey, _ => LogPages.ShowAsync(context, path)),
            _ => Refuse(response, StatusCodes.Status404NotFound),
        };
    }

    private Task SendPageAsync(HttpResponse response)
    {
        response.ContentType = "text/html; charset=utf-8";
        return response.WriteAsync(_page);
    }

    private async Task ServeSocketAsync(HttpContext context)
    {
        var pings = new WebSocketAcceptContext { KeepAliveInterval = PingEvery, KeepAliveTimeout = PongLimit };
        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync(pings);
        await _serve(socket, _app.Lifetime.ApplicationStopping);
    }

    private bool IsKey(string given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(_key));

    /// <summary>Leaves Ctrl-C to the command, which has a robot to stop and a log to finish.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
