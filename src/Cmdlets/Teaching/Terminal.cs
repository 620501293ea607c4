using System.Management.Automation;
using System.Management.Automation.Host;
using SignFull.Core.Common;

namespace SignFull.Cmdlets;

/// <summary>The screen and keyboard of a person who is there to answer.</summary>
internal sealed class Terminal
{
    private const int PollMilliseconds = 15, UsualWidth = 80, UsualHeight = 24;

    // Other hosts, as of jobs and remote sessions, do not own the process's console.
    private static readonly string[] ConsoleHosts = ["ConsoleHost", "Visual Studio Code Host"];

    private readonly PSHost _host;
    private readonly CancellationToken _stop;

    private Terminal(PSCmdlet cmdlet, CancellationToken stop)
    {
        (_host, _stop) = (cmdlet.Host, stop);

        // NO_COLOR and TERM=dumb set this too.
        PSObject style = PSObject.AsPSObject(cmdlet.GetVariableValue("PSStyle") ?? "");
        object? rendering = style.Properties["OutputRendering"]?.Value;
        HasColour = _host.UI.SupportsVirtualTerminal && $"{rendering}" != "PlainText";
    }

    public bool HasColour { get; }

    /// <summary>A terminal may report no size.</summary>
    public (int Width, int Height) Size => _host.UI.RawUI.WindowSize is { Width: > 0, Height: > 0 } size
        ? (size.Width, size.Height)
        : (UsualWidth, UsualHeight);

    /// <summary>Fails at once where nobody could answer.</summary>
    public static Terminal Open(PSCmdlet cmdlet, CancellationToken stop)
    {
        string? problem = !ConsoleHosts.Contains(cmdlet.Host.Name) ? "this is a job, a remote session or another host"
            : !Environment.UserInteractive || IsStartedNonInteractive() ? "PowerShell was started as non-interactive"
            : Console.IsInputRedirected || Console.IsOutputRedirected ? "PowerShell's input or output is redirected"
            : null;
        return problem is null ? new(cmdlet, stop) : throw new SignFullException(ErrorId.NoConsole, Fault.Operation,
            $"There is no console to ask in: {problem}. "
            + "Run it in a terminal, or collect answers with Get-MatchQuestion or Export-DuplicateReport.");
    }

    public void Write(string text) => _host.UI.Write(text);

    public void WriteLine(string text = "") => _host.UI.WriteLine(text);

    /// <summary>Drops what was typed before there was anything to answer.</summary>
    public static void ForgetKeys()
    {
        while (Console.KeyAvailable)
        {
            Console.ReadKey(intercept: true);
        }
    }

    /// <summary>A blocking read would not notice Ctrl+C until the next key.</summary>
    public ConsoleKeyInfo ReadKey()
    {
        while (!Console.KeyAvailable)
        {
            _stop.WaitHandle.WaitOne(PollMilliseconds);
            _stop.ThrowIfCancellationRequested();
        }

        return Console.ReadKey(intercept: true);
    }

    // pwsh takes any start of the word, from -noni on.
    private static bool IsStartedNonInteractive() => Environment.GetCommandLineArgs().Any(argument =>
        argument is ['-' or '/', ..] && argument.TrimStart('-', '/') is { Length: >= 4 } name
        && "noninteractive".StartsWith(name, StringComparison.OrdinalIgnoreCase));
}
