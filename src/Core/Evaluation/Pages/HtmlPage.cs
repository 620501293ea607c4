using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using SignFull.Core.Common;

namespace SignFull.Core.Evaluation;

/// <summary>The frame that every report shares: one file, whose own policy lets it load nothing and run only its own script.</summary>
/// <param name="styles">Embedded files to add after page.css.</param>
/// <param name="scripts">Embedded files, run as one script in this order.</param>
internal sealed partial class HtmlPage(string title, string subtitle, string[] styles, string[] scripts)
{
    public static string Encode(string text) => WebUtility.HtmlEncode(text);

    /// <summary>Encodes a sentence, and keeps the parameters in it from breaking after their dash.</summary>
    public static string Sentence(string text) => ParameterName().Replace(Encode(text), "<code>$0</code>");

    public static string Number(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>An embedded file, with the line endings that a browser hashes.</summary>
    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>A card of large figures, with settings and warnings under them. All arguments are plain text.</summary>
    public static string Summary(IEnumerable<(string Name, string Value)> counts, IEnumerable<(string Name, string Value)> settings, IEnumerable<string> notes) =>
        $"""
        <section class="card" aria-label="Summary">
        {Definitions("counts", counts)}{Definitions("settings", settings)}{string.Concat(notes.Select(Note))}
        </section>

        """;

    private static string Note(string note) => $"<p class=\"note\">{Sentence(note)}</p>";

    public void Write(string path, Action<StreamWriter> writeBody) => AtomicFile.Write(path, stream =>
    {
        string style = string.Concat(styles.Prepend("page.css").Select(Resource));
        string script = scripts.Length == 0 ? "" : "'use strict';\n" + string.Join('\n', scripts.Select(Resource));
        using var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true);
        writer.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src {Allow(style)}; script-src {Allow(script)}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Encode(title)}</title>
            <style>{style}</style>
            </head>
            <body>
            <header><h1 dir="auto">{Encode(title)}</h1><p>{Encode(subtitle)}</p></header>
            <main>

            """);
        writeBody(writer);
        writer.Write($"""
            </main>
            <footer>Made with SignFull on {DateTime.Now.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)}. This page works offline and sends nothing anywhere.</footer>
            {(script.Length == 0 ? "" : $"<script>{script}</script>")}
            </body>
            </html>

            """);
    });

    [GeneratedRegex(@"(?<= )-[A-Z]\w+")]
    private static partial Regex ParameterName();

    private static string Allow(string source) =>
        source.Length == 0 ? "'none'" : $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(source)))}'";

    private static string Definitions(string className, IEnumerable<(string Name, string Value)> items)
    {
        string list = string.Concat(items.Select(item => $"<div><dt>{Encode(item.Name)}</dt><dd><bdi>{Encode(item.Value)}</bdi></dd></div>"));
        return list.Length == 0 ? "" : $"<dl class=\"{className}\">{list}</dl>\n";
    }
}
