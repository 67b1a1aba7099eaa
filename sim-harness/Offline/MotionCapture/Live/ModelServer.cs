using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading.Channels;
using BioTrack.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BioTrack.MotionCapture.Live;

/// <summary>
/// Serves the estimates at /events as Braid's model server does, and a page that shows them. It only reads.
/// </summary>
internal sealed class ModelServer : IDisposable
{
    /// <summary>Braid's port, so that its clients need no change.</summary>
    public const string DefaultAddress = "127.0.0.1:8397";

    private const int MaxConnections = 100;
    private const string PreviewPath = "/cameras/";

    // How long clients get to read their last events.
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(2);

    private static readonly JsonSerializerOptions JsonOptions = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    private readonly LiveSession session;
    private readonly bool isLoopback;
    private readonly WebApplication app;

    /// <param name="address">Port 0 is any that is free.</param>
    public ModelServer(IPEndPoint address, LiveSession session)
    {
        (this.session, isLoopback) = (session, IPAddress.IsLoopback(address.Address));

        // The empty builder reads no settings file and no environment, so nothing can widen the address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Listen(address);
        });
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        app = builder.Build();
        app.Run(Answer);
        try
        {
            app.Start();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            ((IDisposable)app).Dispose();
            throw new InputException($"--listen {address}: cannot listen there: {e.GetBaseException().Message}.", e);
        }
    }

    public string Url => $"{app.Urls.Single()}/";

    public void Dispose()
    {
        session.Events.EndAll();
        using var timeout = new CancellationTokenSource(CloseTimeout);
        app.StopAsync(timeout.Token).GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
    }

    private Task Answer(HttpContext context)
    {
        (HttpRequest request, HttpResponse response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";

        // A site that points its own name at 127.0.0.1 still sends that name, and must not see the cameras.
        if (isLoopback && !IsLoopbackName(request.Host.Host)) return Refuse(response, StatusCodes.Status403Forbidden);
        if (!HttpMethods.IsGet(request.Method)) return Refuse(response, StatusCodes.Status405MethodNotAllowed);
        return request.Path.Value switch
        {
            "/" => SendResource(response, "live.html", "text/html"),
            "/live.css" => SendResource(response, "live.css", "text/css"),
            "/live.js" => SendResource(response, "live.js", "text/javascript"),
            "/events" => SendEvents(response, context.RequestAborted),
            "/status" => response.WriteAsJsonAsync(session.Status(), JsonOptions),
            "/layout" => response.WriteAsJsonAsync(session.Rig.Cameras.Select(CameraLayout.Of), JsonOptions),
            string path when Preview(path) is CameraPreview preview => SendJpeg(response, preview.ToJpeg()),
            _ => Refuse(response, StatusCodes.Status404NotFound),
        };
    }

    // Braid's own example client takes each HTTP chunk for one event, so each is written by itself.
    private async Task SendEvents(HttpResponse response, CancellationToken gone)
    {
        response.ContentType = "text/event-stream";
        ChannelReader<byte[]> events = session.Events.Subscribe();
        try
        {
            await response.Body.WriteAsync(BraidEvents.Calibration(session.Rig), gone);
            await foreach (byte[] message in events.ReadAllAsync(gone)) await response.Body.WriteAsync(message, gone);
        }
        finally
        {
            session.Events.Unsubscribe(events);
        }
    }

    private CameraPreview? Preview(string path) =>
        path.StartsWith(PreviewPath, StringComparison.Ordinal)
            && int.TryParse(path[PreviewPath.Length..], out int index)
            ? session.Cameras.ElementAtOrDefault(index)?.Latest
            : null;

    private static bool IsLoopbackName(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static async Task SendResource(HttpResponse response, string name, string type)
    {
        response.ContentType = $"{type}; charset=utf-8";
        await using Stream content = typeof(ModelServer).Assembly.GetManifestResourceStream($"LivePage/{name}")!;
        await content.CopyToAsync(response.Body);
    }

    private static async Task SendJpeg(HttpResponse response, byte[] jpeg)
    {
        response.ContentType = "image/jpeg";
        await response.Body.WriteAsync(jpeg);
    }

    private static Task Refuse(HttpResponse response, int status)
    {
        response.StatusCode = status;
        return Task.CompletedTask;
    }

    /// <summary>Leaves Ctrl+C to the command, which has cameras to close and a summary to print.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
