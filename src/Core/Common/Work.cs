using System.Runtime.ExceptionServices;

namespace SignFull.Core.Common;

/// <summary>One running job: its threads, its stop signal, and its way to reach the user.</summary>
internal sealed class Work(IWorkListener? listener = null, CancellationToken token = default)
{
    private const int ProgressIntervalMilliseconds = 500;

    private readonly int _owner = Environment.CurrentManagedThreadId;
    private long _nextProgress = Environment.TickCount64 + ProgressIntervalMilliseconds;

    public CancellationToken Token => token;

    /// <summary>Results never depend on this. The runtime takes the default from DOTNET_PROCESSOR_COUNT.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Only for the thread that started the job, as are <see cref="Inform"/> and <see cref="Fail"/>.</summary>
    public void Warn(string message) => listener?.OnWarning(message);

    public void Inform(string message) => listener?.OnInformation(message);

    /// <summary>Reports one bad item. With nobody listening it throws, so that no error goes unseen.</summary>
    public void Fail(SignFullException error) => (listener ?? throw error).OnError(error);

    /// <summary>Stops if asked to, and now and then shows progress. Cheap, and safe on any thread.</summary>
    public void Progress(string step, long done, long total = 0)
    {
        token.ThrowIfCancellationRequested();
        if (Environment.CurrentManagedThreadId == _owner && Environment.TickCount64 >= _nextProgress)
        {
            _nextProgress = Environment.TickCount64 + ProgressIntervalMilliseconds;
            listener?.OnProgress(step, done, total);
        }
    }

    /// <summary>Runs items 0 to count - 1 on all threads. Keep each item well under a second, so that a stop is prompt.</summary>
    public void For(int count, Action<int> body, string? step = null) => For(count, () => 0, (item, _) => body(item), step);

    /// <summary>Runs two steps side by side.</summary>
    public (T1, T2) Both<T1, T2>(Func<T1> first, Func<T2> second)
    {
        (T1, T2) results = default;
        Action[] steps = [() => results.Item1 = first(), () => results.Item2 = second()];
        For(steps.Length, step => steps[step]());
        return results;
    }

    /// <summary>As the other overload, with scratch space that each thread makes once.</summary>
    public void For<TScratch>(int count, Func<TScratch> makeScratch, Action<int, TScratch> body, string? step = null)
    {
        int taken = -1;
        ExceptionDispatchInfo? failure = null;
        void Drain()
        {
            try
            {
                TScratch scratch = makeScratch();
                for (int item; failure is null && (item = Interlocked.Increment(ref taken)) < count;)
                {
                    token.ThrowIfCancellationRequested();
                    if (step is not null)
                    {
                        Progress(step, item, count);
                    }

                    body(item, scratch);
                }
            }
            catch (Exception e)
            {
                // Kept as it is: callers catch by type, which an AggregateException would hide.
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
            }
        }

        if (count == 0)
        {
            return;
        }

        var helpers = new Task[Math.Min(Threads, count) - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(Drain, CancellationToken.None);
        }

        Drain();
        Task.WaitAll(helpers, CancellationToken.None);
        failure?.Throw();
    }
}
