using System.Management.Automation;
using SignFull.Core.Common;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that saves one object to a file.</summary>
public abstract class ExportCmdlet : SignFullCmdlet
{
    private readonly string _noun;
    private readonly string _parameter;
    private byte[]? _bytes;

    /// <param name="noun">What messages call the object.</param>
    /// <param name="parameter">The parameter that takes it.</param>
    private protected ExportCmdlet(string noun, string parameter) => (_noun, _parameter) = (noun, parameter);

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected abstract byte[] ToBytes();

    private protected sealed override void Process() => _bytes = _bytes is null
        ? ToBytes()
        : throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
            $"A file holds one {_noun}, but several were piped in. Export each to a path of its own.");

    private protected sealed override void End()
    {
        byte[] bytes = _bytes ?? throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
            $"No {_noun} was piped in, so nothing was written. Pipe in one, or give it with -{_parameter}.");
        if (ResolveOutputFile(Path, NoClobber, Force) is { } file)
        {
            AtomicFile.Write(file, stream => stream.Write(bytes));
        }
    }
}
