using System.Management.Automation;
using SignFull.Core.Common;

namespace SignFull.Cmdlets;

/// <summary>Any object can be read as a row of text, so the wrong one would give an answer that means nothing.</summary>
/// <param name="pathParameter">The parameter that takes this input's files.</param>
internal sealed class PipedMistakes(SessionState session, Work work, string pathParameter)
{
    private const string FormatNamespace = "Microsoft.PowerShell.Commands.Internal.Format";

    public void CheckFirst(PSObject row)
    {
        string? problem =
            SketchReader.IsSketch(row) ? "These are sketches, and rows are needed. Give the rows that they were made from, or compare sketches with Measure-SignFullSimilarity -Sketch."
            : row.BaseObject is ProjectionMatrix ? "This is a matrix, and rows are needed. Give the matrix with -Matrix."
            : row.BaseObject.GetType().Namespace == FormatNamespace ? "This is the output of a Format- cmdlet, which holds no rows. Choose columns with -Property or Select-Object, and format last."
            : null;
        if (problem is not null)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument, problem) { Target = row };
        }

        if (row.BaseObject is string text && Path.HasExtension(text) && File.Exists(Path.Combine(session.Path.CurrentFileSystemLocation.ProviderPath, text)))
        {
            work.Warn($"'{text}' is taken as a row of text. To read the file of that name, use {pathParameter}.");
        }
    }

    public void WarnOfFolder(DirectoryInfo folder) =>
        work.Warn($"'{folder.FullName}' is a folder, so nothing was read. Give its files, as in {pathParameter} '{Path.Combine(folder.FullName, "*.csv")}'.");
}
