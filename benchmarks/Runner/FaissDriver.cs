using System.Diagnostics;
using System.Globalization;

namespace SignFull.Benchmarks;

/// <summary>A running program from benchmarks/Faiss, which answers one line at a time.</summary>
internal sealed class FaissDriver : IDisposable
{
    private readonly Process _process;

    public FaissDriver(string program, params string[] arguments)
    {
        _process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,

            // Idle OpenMP threads would otherwise spin into our turn.
            Environment = { ["OMP_WAIT_POLICY"] = "passive" },
        })!;
        Version = Answer();
    }

    public string Version { get; }

    /// <summary>The seconds that a request took, and the whole numbers that it gave.</summary>
    public (double Seconds, int[] Numbers) Ask(FormattableString request)
    {
        _process.StandardInput.WriteLine(FormattableString.Invariant(request));
        string[] words = Answer().Split(' ');
        return (double.Parse(words[0], CultureInfo.InvariantCulture),
            Array.ConvertAll(words[1..], word => int.Parse(word, CultureInfo.InvariantCulture)));
    }

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }

    private string Answer() =>
        _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The FAISS driver stopped.");
}
