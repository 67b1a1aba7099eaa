using System.Text;
using System.Text.RegularExpressions;

namespace BioTrack.HostLink.Viewer;

/// <summary>
/// Joins JavaScript modules into one script, so that a page is one file and the build needs no Node. Each module keeps
/// its own scope. It knows named imports, and exported constants, functions and classes; imports may form no circle.
/// </summary>
internal static partial class ScriptBundler
{
    public static string Bundle(string entryModule, Func<string, string> read)
    {
        var script = new StringBuilder("const modules = {};\n");
        var included = new HashSet<string>();
        Include(entryModule);
        return script.ToString();

        void Include(string module)
        {
            if (!included.Add(module)) return;
            string source = read(module);
            foreach (Match import in Import().Matches(source)) Include(import.Groups["module"].Value);
            string exports = string.Join(", ", Export().Matches(source).Select(export => export.Groups["name"].Value));
            string body = Export().Replace(Import().Replace(source, "const ${names} = modules['${module}'];"), "");
            script.Append("{\n" + body + $"modules['{module}'] = {{ {exports} }};\n}}\n");
        }
    }

    [GeneratedRegex(@"^import (?<names>\{[^}]*\}) from '\./(?<module>[^']+)';", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^export (?=(const|function|class) (?<name>\w+))", RegexOptions.Multiline)]
    private static partial Regex Export();
}
