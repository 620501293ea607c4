using System.ComponentModel;
using System.Globalization;
using System.Management.Automation;
using SignFull.Cmdlets;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull;

/// <summary>Text for the table view of Find-NearDuplicate's rows. It is public only so that the format file can call it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class DuplicateView
{
    private const int MostValues = 12;

    public static ViewText Captions { get; } = new(Caption);

    public static ViewText Probabilities { get; } = new(Probability);

    public static ViewText Texts { get; } = new(Text);

    public static string Heading(PSObject row) => DuplicateRun.Of(row) is { } run
        ? FormattableString.Invariant($"{run.Threshold}{(run.ThresholdChosen ? " (chosen from the data)" : "")}")
        : "not recorded";

    /// <summary>
    /// What stands above the table: the summary, unless it has just been shown, and the threshold if that decided.
    /// </summary>
    private static string Caption(PSObject row)
    {
        DuplicateRun? run = DuplicateRun.Of(row);
        string summary = run is { WasTold: false } ? run.Summary : "";
        string threshold = run is { IsByFields: true } ? "" : $"Threshold: {Heading(row)}";
        return string.Join(Environment.NewLine, new[] { summary, threshold }.Where(line => line.Length > 0));
    }

    /// <summary>The probability that a duplicate is its keeper; empty by cosine.</summary>
    private static string Probability(PSObject row) =>
        row.Properties["IsDuplicate"]?.Value is true
            && row.Properties[DuplicateRun.Of(row)?.ProbabilityName ?? Groups.ProbabilityColumn]?.Value is double chance
            ? chance.ToString("0.000", CultureInfo.CurrentCulture)
            : "";

    /// <summary>The compared columns on one line. For vectors, the other columns say more.</summary>
    public static string Text(PSObject row)
    {
        DuplicateRun? run = DuplicateRun.Of(row);
        var ignored = run?.Columns.Where(column => !column.IsCompared).Select(column => column.Name) ?? [];
        IReadOnlyList<string> compared = [.. (run?.Layout.Columns ?? []).Except(ignored)];
        object? ValueOf(string name) =>
            ShellValues.TryFind(row, Groups.OutputName(name, compared), out object? value) ? value : null;
        IEnumerable<object?> shown = run?.Layout.Kind == RowKind.Text
            ? compared.Select(ValueOf)
            : row.Properties
                .Where(property => !Groups.Columns.Contains(property.Name) && property.Name != run?.IdColumn)
                .OrderBy(property => compared.Contains(property.Name))
                .Select(property => ShellValues.Plain(property.Value));
        var filled = shown.Select(value => InvariantText.Of(value).Trim()).Where(value => value.Length > 0);
        string text = string.Join(" | ", filled.Take(MostValues));

        // A row of the batch has empty values where it is blank, and a stored keeper has none at all.
        if (run?.Store is not null && shown.All(value => value is null))
        {
            return "(stored without its text; see -KeepProperty)";
        }

        // A cell must not be able to break the line or send the terminal an escape sequence.
        return string.Concat(text.Take(500).Select(letter => char.IsControl(letter) ? ' ' : letter));
    }
}
