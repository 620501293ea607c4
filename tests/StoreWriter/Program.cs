using System.Globalization;
using SignFull.StoreWriter;

// Usage: SignFull.StoreWriter STORE NAME FIRST LAST
// Commits numbered batches to a store, and prints each number once its batch is committed. It makes the calls that the
// cmdlets make, without PowerShell's start-up, so that it can be killed a thousand times in a few minutes.
var writer = new BatchWriter(args[0], args[1]);
int first = int.Parse(args[2], CultureInfo.InvariantCulture), last = int.Parse(args[3], CultureInfo.InvariantCulture);
Console.WriteLine(first - 1);
for (int batch = first; batch <= last; batch++)
{
    writer.Record(batch);
    Console.WriteLine(batch);
    if (batch % 2 == 0)
    {
        writer.RemoveSpare(batch);
    }

    if (batch % 6 == 0)
    {
        writer.Optimize();
    }
}
