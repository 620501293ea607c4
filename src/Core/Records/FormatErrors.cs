using SignFull.Core.Common;

namespace SignFull.Core.Records;

/// <summary>The errors that all binary formats share.</summary>
internal static class FormatErrors
{
    /// <param name="kind">What the file is, such as "workbook".</param>
    public static SignFullException Damaged(string kind, string path, Exception? cause = null)
    {
        string message = cause is null ? $"The {kind} '{path}' is cut short or damaged. Copy or save it again."
            : $"The {kind} '{path}' is cut short, damaged, or written in a rare way. {FileErrors.Reason(cause)} "
                + "Copy it again, or save it again with another program.";
        return new(ErrorId.FileReadFailed, Fault.Read, message, cause) { Target = path };
    }

    /// <param name="problem">What follows the file's name in the message, with the remedy.</param>
    public static SignFullException Unsupported(string path, string problem) =>
        new(ErrorId.UnsupportedFormat, Fault.Data, $"'{path}' {problem}") { Target = path };

    /// <summary>Runs a step of a library, which may answer a damaged file with any exception at all.</summary>
    public static T Guard<T>(string kind, string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is NotSupportedException or NotImplementedException)
        {
            throw Unsupported(path, $"uses a part of its format that cannot be read. {FileErrors.Reason(e)} "
                + "Save it again with default settings, or as CSV.");
        }
        catch (Exception e) when (e is not (SignFullException or OperationCanceledException or OutOfMemoryException))
        {
            throw Damaged(kind, path, e);
        }
    }
}
