using System.Security.Cryptography;
using System.Text;

namespace BioTrack.HostLink.Viewer;

/// <summary>Puts the files of the folder Page together into one document that loads nothing else.</summary>
internal static class PageWriter
{
    /// <summary>A page that holds its messages and plays them.</summary>
    public static void WriteReport(TextWriter html, IEnumerable<string> messages) =>
        Write(html, "report", "'none'", messages);

    /// <summary>
    /// A page that gets its messages from the server that sent it, and commands a robot through that.
    /// </summary>
    public static void WriteDashboard(TextWriter html) => Write(html, "dashboard", "'self'", []);

    private static void Write(TextWriter html, string kind, string connectTo, IEnumerable<string> messages)
    {
        string script = ScriptBundler.Bundle($"{kind}.js", Read);
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        string policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
            + $"script-src 'sha256-{hash}'; connect-src {connectTo}";
        string[] halves = Read("page.html")
            .Replace("{{policy}}", policy)
            .Replace("{{style}}", Read("page.css") + Read($"{kind}.css"))
            .Replace("{{controls}}", Read($"{kind}.html"))
            .Replace("{{script}}", script)
            .Split("{{messages}}");
        html.Write(halves[0]);
        html.Write(PageJson.Tables);
        foreach (string message in messages)
        {
            html.Write(",\n");
            html.Write(message);
        }

        html.Write(halves[1]);
    }

    // A browser hashes a script after it has made its line endings LF.
    private static string Read(string name)
    {
        using var text = new StreamReader(typeof(PageWriter).Assembly.GetManifestResourceStream($"Page/{name}")!);
        return text.ReadToEnd().ReplaceLineEndings("\n");
    }
}
