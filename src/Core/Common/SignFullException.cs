namespace SignFull.Core.Common;

/// <summary>Whose fault an error is, which the shell shows as its category.</summary>
internal enum Fault
{
    Argument,
    Data,
    Operation,
    NotFound,
    Exists,
    Limit,
    Busy,
    Read,
    Write,
}

/// <summary>A failure that the user can mend. The message says where it is and what to do.</summary>
/// <param name="id">One of <see cref="ErrorId"/>; scripts rely on it.</param>
internal sealed class SignFullException(string id, Fault fault, string message, Exception? cause = null) : Exception(message, cause)
{
    public string Id { get; } = id;

    public Fault Fault { get; } = fault;

    /// <summary>The file, row or value at fault.</summary>
    public object? Target { get; init; }
}
