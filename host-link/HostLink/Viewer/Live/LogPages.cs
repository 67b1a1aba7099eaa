using System.Globalization;
using BioTrack.Files;
using BioTrack.HostLink.Logs;
using BioTrack.HostLink.Logs.Mcap;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace BioTrack.HostLink.Viewer.Live;

/// <summary>Answers requests for the page that plays a log.</summary>
internal static class LogPages
{
    private const long LargestUploadBytes = 1L << 30;

    /// <summary>Reads the log anew each time, so a reload shows what has been recorded since.</summary>
    public static Task ShowAsync(HttpContext context, string path) => SendAsync(context.Response, () =>
    {
        double Seconds(string name, double otherwise) =>
            double.TryParse(context.Request.Query[name], CultureInfo.InvariantCulture, out double given)
                ? given
                : otherwise;
        using var log = LogReader.Open(path);
        return Task.FromResult(Report.ToHtml(log, (Seconds("from", 0), Seconds("to", double.PositiveInfinity))));
    });

    /// <summary>Shows the log that the live page's form sends.</summary>
    public static Task ShowUploadAsync(HttpContext context) => SendAsync(context.Response, async () =>
    {
        if (context.Request.ContentLength > LargestUploadBytes)
            throw new InputException("The page opens logs of up to 1 GB. Run `biotrack dashboard LOG`.");
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestUploadBytes;
        IFormCollection? form = context.Request.HasFormContentType
            ? await context.Request.ReadFormAsync(new FormOptions { MultipartBodyLengthLimit = LargestUploadBytes })
            : null;
        if (form?.Files is not [IFormFile file]) throw new InputException("Choose one log to open.");
        using var log = new LogReader(new McapReader(file.OpenReadStream(), file.FileName), file.FileName);
        return Report.ToHtml(log);
    });

    private static async Task SendAsync(HttpResponse response, Func<Task<string>> makePage)
    {
        try
        {
            string page = await makePage();
            response.ContentType = "text/html; charset=utf-8";
            await response.WriteAsync(page);
        }
        catch (InputException e)
        {
            response.StatusCode = StatusCodes.Status400BadRequest;
            response.ContentType = "text/plain; charset=utf-8";
            await response.WriteAsync(e.Message);
        }
    }
}
