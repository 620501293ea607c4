using System.Management.Automation;

namespace SignFull.Cmdlets;

/// <summary>The patterns that piped objects have had, the latest first.</summary>
internal sealed class PipedPatterns
{
    // Objects of ever new makes would cost more in patterns than they save.
    private const int MaxKnown = 8, MaxTriesInVain = 64;

    private readonly List<PipedPattern> _known = [];
    private int _triesInVain;

    /// <summary>The known pattern that an object is of, with its values read; or null.</summary>
    public PipedPattern? Find(PSObject item)
    {
        foreach (PipedPattern pattern in _known)
        {
            if (pattern.TryRead(item))
            {
                _triesInVain = 0;
                return pattern;
            }
        }

        return null;
    }

    /// <inheritdoc cref="PipedPattern.Of"/>
    public PipedPattern? Learn(PSObject item, List<string> names)
    {
        // Past the limit, one try in so many still notices if the objects settle down.
        bool isWorthTrying = ++_triesInVain <= MaxTriesInVain || _triesInVain % MaxTriesInVain == 0;
        if (!isWorthTrying || PipedPattern.Of(item, names) is not { } pattern)
        {
            return null;
        }

        _known.Insert(0, pattern);
        _known.RemoveRange(Math.Min(_known.Count, MaxKnown), Math.Max(_known.Count - MaxKnown, 0));
        return pattern;
    }
}
