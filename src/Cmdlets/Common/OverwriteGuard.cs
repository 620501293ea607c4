using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Output;

namespace SignFull.Cmdlets;

/// <summary>
/// Keeps a file that a pipeline reads from being overwritten with something else. Each running cmdlet has one,
/// and they see each other, since the one that reads is seldom the one that writes.
/// </summary>
internal sealed class OverwriteGuard : IDisposable
{
    // Weak, because a steppable pipeline may be dropped without being ended.
    private static readonly ConditionalWeakTable<OverwriteGuard, Runspace> Running = [];

    private readonly Runspace _runspace = Runspace.DefaultRunspace;
    private readonly List<(string Path, bool IsOwnRows)> _inputs = [];
    private (string Path, bool MayBeOwnRows)? _output;

    public OverwriteGuard() => Running.Add(this, _runspace);

    private IEnumerable<OverwriteGuard> Pipeline =>
        Running.Where(entry => entry.Value == _runspace).Select(entry => entry.Key);

    /// <param name="isOwnRows">They hold the cmdlet's first input, and are no reference or decisions.</param>
    public void Reads(IEnumerable<string> files, bool isOwnRows = false)
    {
        int known = _inputs.Count;
        _inputs.AddRange(files.Select(file => (file, isOwnRows)));
        foreach (OverwriteGuard writer in Pipeline)
        {
            Check(writer, known);
        }
    }

    /// <param name="mayBeOwnRows">What is written is the cmdlet's first input again, cleaned or added to.</param>
    public void Writes(string file, bool mayBeOwnRows)
    {
        _output = (FilePaths.Real(file), mayBeOwnRows);
        foreach (OverwriteGuard reader in Pipeline)
        {
            reader.Check(this, 0);
        }
    }

    /// <summary>
    /// For rows that came by way of Import-Csv or a variable, where only the file itself can show what it is.
    /// </summary>
    public static void CheckHoldsNoRows(string file)
    {
        if (DataFiles.HoldsRows(file))
        {
            throw new SignFullException(ErrorId.OutputIsInput, Fault.Argument,
                $"'{file}' holds rows, perhaps the input, and they would be replaced with something else. "
                + "Choose another path, or add -Force.")
            { Target = file };
        }
    }

    public void Dispose() => Running.Remove(this);

    private void Check(OverwriteGuard writer, int firstInput)
    {
        if (writer._output is not var (output, mayBeOwnRows))
        {
            return;
        }

        foreach ((string input, bool isOwnRows) in _inputs.Skip(firstInput))
        {
            bool isRewrite = writer == this && isOwnRows && mayBeOwnRows;
            if (!isRewrite && FilePaths.Comparer.Equals(FilePaths.Real(input), output))
            {
                throw new SignFullException(ErrorId.OutputIsInput, Fault.Argument,
                    $"'{input}' is an input of this command, and would be replaced with something else. "
                    + "Choose another path to write to.")
                { Target = input };
            }
        }
    }
}
