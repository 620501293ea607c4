using System.Text;
using SignFull.Core.Records;

namespace SignFull.Core.Output;

/// <summary>
/// How a delimited file is written:
/// as the file that it replaces, else as the first delimited input, else as by Export-Csv.
/// </summary>
internal sealed record CsvDialect(
    char Delimiter, Encoding Encoding, bool HasByteOrderMark, string NewLine, bool QuotesEveryField)
{
    /// <summary>Lines of text that go to a .txt file stay lines, with no header and no quotes.</summary>
    public bool IsPlainLines { get; private init; }

    public static CsvDialect For(TablePlan plan)
    {
        FileTraits? model = plan.Replaced
            ?? plan.Inputs.FirstOrDefault(input => input.Format is FileFormat.Csv or FileFormat.PlainLines);

        // One file's code page need not hold the letters of another.
        bool isMixed = plan.Inputs.Any(input => input.Encoding?.CodePage != model?.Encoding?.CodePage);
        Encoding encoding = model?.Encoding is { } own && !isMixed ? own : Encoding.UTF8;
        bool isMarked = model is not null && (model.HasByteOrderMark || (isMixed && model.Encoding is not null));
        string newLine = model?.NewLine ?? Environment.NewLine;
        return new(DelimiterFor(plan, model), encoding, isMarked, newLine, model?.QuotesEveryField ?? false)
        {
            IsPlainLines = model?.Format == FileFormat.PlainLines && model.Columns.SequenceEqual(plan.Columns)
                && Path.GetExtension(plan.Path).Equals(".txt", StringComparison.OrdinalIgnoreCase),
        };
    }

    /// <summary>A change of extension, from .tsv to .csv or back, asks for a change of delimiter.</summary>
    private static char DelimiterFor(TablePlan plan, FileTraits? model)
    {
        char inherited = model is null || NamedBy(model.Path) is not null ? ',' : model.Delimiter;
        return plan.Replaced?.Delimiter ?? NamedBy(plan.Path) ?? inherited;
    }

    private static char? NamedBy(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".TSV" or ".TAB" => '\t',
        ".PSV" => '|',
        _ => null,
    };
}
