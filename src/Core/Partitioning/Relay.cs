using SignFull.Core.Common;

namespace SignFull.Core.Partitioning;

/// <summary>A warning, or with an id the error of one row.</summary>
internal sealed record Notice(string ErrorId, string Message);

/// <summary>Passes on what a piece of work has to say, and keeps the first of it for a user who is not watching.</summary>
/// <param name="title">Put before each step of progress.</param>
internal sealed class Relay(Work outer, string title = "") : IWorkListener
{
    private const int MaxKept = 20;

    private readonly List<Notice> _kept = [];
    private long _count;

    public bool PassesWarnings { get; init; } = true;

    public bool PassesErrors { get; init; } = true;

    public IReadOnlyList<Notice> Notices => _count > _kept.Count
        ? [.. _kept, new("", FormattableString.Invariant($"{title}{_count - _kept.Count:N0} more messages are in the task's log."))]
        : _kept;

    public void OnProgress(string step, long done, long total) => outer.Progress(title + step, done, total);

    public void OnInformation(string message) => outer.Inform(message);

    public void OnWarning(string message)
    {
        if (PassesWarnings)
        {
            Keep(new("", message));
            outer.Warn(message);
        }
    }

    public void OnError(SignFullException error)
    {
        if (PassesErrors)
        {
            Keep(new(error.Id, error.Message));
            outer.Fail(error);
        }
    }

    private void Keep(Notice notice)
    {
        if (_count++ < MaxKept)
        {
            _kept.Add(notice);
        }
    }
}
