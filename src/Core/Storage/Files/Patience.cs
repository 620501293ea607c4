using System.Diagnostics;
using SignFull.Core.Common;

namespace SignFull.Core.Storage.Files;

/// <summary>Waits for a lock. SQLite's own waiting cannot be cut short by Ctrl+C.</summary>
internal sealed class Patience(string path, TimeSpan timeout, Work work)
{
    public const int DefaultSeconds = 60;

    private const int PauseMilliseconds = 25;

    public static TimeSpan Usual => TimeSpan.FromSeconds(DefaultSeconds);

    public void Until(Func<bool> attempt)
    {
        long start = Stopwatch.GetTimestamp();
        while (!attempt())
        {
            TimeSpan waited = Stopwatch.GetElapsedTime(start);
            if (waited >= timeout)
            {
                throw StoreErrors.Busy(path, timeout);
            }

            work.Progress("Waiting for another run to finish with the store",
                (long)waited.TotalSeconds, (long)timeout.TotalSeconds);
            Thread.Sleep(PauseMilliseconds);
        }
    }
}
