using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Output;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>The parameters of a cmdlet that can write its rows to a file. It must also support ShouldProcess.</summary>
internal interface IOutFileParameters
{
    string? OutFile { get; }

    SwitchParameter NoClobber { get; }

    SwitchParameter Force { get; }

    SwitchParameter EscapeFormula { get; }
}

public abstract partial class RowCmdlet
{
    /// <summary>
    /// The files of the first input that have been read, for <see cref="RowFile"/> and <see cref="TableFile"/>.
    /// </summary>
    private protected IReadOnlyList<FileTraits> FilesRead => _reader?.Files ?? [];

    /// <summary>Checks -OutFile and its switches before any row is read. Call it in <see cref="BeginRows"/>.</summary>
    /// <param name="mayReplaceInput">
    /// The result is the first input again, cleaned or added to, so it may take that file's place.
    /// </param>
    /// <returns>Null without -OutFile. Under -WhatIf, a request that writes nothing.</returns>
    private protected OutputRequest? BeginOutFile(IOutFileParameters given, bool mayReplaceInput)
    {
        if (given.OutFile is null)
        {
            string[] switches = [nameof(given.NoClobber), nameof(given.Force), nameof(given.EscapeFormula)];
            return Array.Find(switches, IsBound) is { } stray
                ? throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                    $"-{stray} is for -OutFile. Name the file to write, or leave it out.")
                : null;
        }

        var request = new OutputRequest(ResolveFile(given.OutFile))
        {
            EscapeFormulas = given.EscapeFormula,
            Force = given.Force,
        };
        Guard.Writes(request.Path, mayReplaceInput);
        return request with { IsDryRun = !MayWrite(request.Path, given.NoClobber, given.Force) };
    }
}
