using System.Diagnostics;
using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Benchmarks;

/// <summary><c>write FILE ROWS COLUMNS LENGTH</c> makes a CSV of words of that length, or of numbers for 0. <c>read FILE</c> times the reader.</summary>
internal sealed class InputBenchmark : IBenchmark
{
    public void Run(string[] arguments)
    {
        if (arguments[0] == "write")
        {
            int[] sizes = Array.ConvertAll(arguments[2..], size => int.Parse(size, CultureInfo.InvariantCulture));
            Write(arguments[1], sizes[0], sizes[1], sizes[2]);
            return;
        }

        long rows = 0;
        var watch = Stopwatch.StartNew();
        new RowReader(new(), new Work(), batch => rows += batch.Count).ReadFile(arguments[1]);
        Console.WriteLine(Invariant($"{rows} {watch.Elapsed.TotalSeconds:0.00} {Process.GetCurrentProcess().PeakWorkingSet64 >> 20}"));
    }

    private static void Write(string path, int rows, int columns, int length)
    {
        using var file = new StreamWriter(path);
        file.WriteLine("Id," + string.Join(',', Enumerable.Range(1, columns).Select(column => Invariant($"Column{column}"))));
        string letters = string.Concat(Enumerable.Range(0, length + 4096).Select(i => "etaoinshrdlu "[(int)(Mix.At(1, (ulong)i) % 13)]));
        ulong cell = 0;
        for (int row = 1; row <= rows; row++)
        {
            file.Write(Invariant($"{row}"));
            for (int column = 0; column < columns; column++)
            {
                ulong bits = Mix.At(2, cell++);
                file.Write(length == 0 ? Invariant($",{Mix.ToUnit(bits) - 0.5:0.000000}") : $",\"{letters.AsSpan((int)(bits % 4096), length)}\"");
            }

            file.WriteLine();
        }
    }
}
