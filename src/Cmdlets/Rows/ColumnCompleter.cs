using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>Offers the columns of the file that the command names, or that the start of its pipeline reads. It runs none of the user's code.</summary>
public sealed class ColumnCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        string typed = wordToComplete.Trim('\'', '"');
        bool isReference = parameterName.StartsWith("Reference", StringComparison.OrdinalIgnoreCase);
        object? bound = isReference ? fakeBoundParameters["ReferencePath"] : fakeBoundParameters["Path"] ?? fakeBoundParameters["LiteralPath"];
        IEnumerable<string> paths = bound is not null ? LanguagePrimitives.ConvertTo<string[]>(bound) : isReference ? [] : WordsOfSource(commandAst);
        var options = new ReadOptions
        {
            Header = isReference ? null : LanguagePrimitives.ConvertTo<string[]?>(fakeBoundParameters["Header"]),
            Worksheet = LanguagePrimitives.ConvertTo<string>(fakeBoundParameters["Worksheet"]) is [_, ..] sheet
                ? sheet
                : null,
            HeaderRow = LanguagePrimitives.TryConvertTo(fakeBoundParameters["HeaderRow"], out int? row)
                ? row
                : null,
            JsonPath = fakeBoundParameters["JsonPath"] as string,
            Delimiter = LanguagePrimitives.TryConvertTo(fakeBoundParameters["Delimiter"] ?? "", out char delimiter) ? delimiter : null,
        };
        string parent = typed[..(typed.LastIndexOf('.') + 1)];
        var found = paths.Select(path => ColumnsOf(path, options, parent)).FirstOrDefault(columns => columns.Count > 0);
        return [.. (found ?? [])
            .Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(Quote(name), name, CompletionResultType.ParameterValue, name))];
    }

    /// <summary>The plain arguments of the pipeline's first command, one of which is the file in <c>Import-Csv file | ...</c>.</summary>
    private static IEnumerable<string> WordsOfSource(CommandAst command) =>
        command.Parent is PipelineAst pipeline && pipeline.PipelineElements[0] is CommandAst source
            ? source.CommandElements.Skip(1).OfType<StringConstantExpressionAst>().Select(word => word.Value)
            : [];

    private static IReadOnlyList<string> ColumnsOf(string path, ReadOptions options, string parent)
    {
        try
        {
            using var shell = PowerShell.Create(RunspaceMode.CurrentRunspace);
            SessionState session = shell.AddScript("$ExecutionContext.SessionState").Invoke<SessionState>()[0];
            string file = InputPaths.Resolve(session, [path], literal: false, session.Path.GetUnresolvedProviderPathFromPSPath)[0];

            // A pipe or device has no length, and reading it would hang the prompt.
            return new FileInfo(file).Length > 0 ? RowReader.ColumnsOf(file, options, parent) : [];
        }
        catch (Exception e) when (e is SignFullException or RuntimeException)
        {
            return [];
        }
    }

    private static string Quote(string name) =>
        char.IsLetter(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.')
            ? name
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'";
}
