namespace SignFull.Core.Partitioning;

/// <summary>The stages in the order they run. The numbers are saved in part files.</summary>
internal enum Stage
{
    Read = 0,
    Fit = 1,
    Sketch = 2,
    Threshold = 3,
    Band = 4,
    Propose = 5,
    Gather = 6,
    Confirm = 7,
    Group = 8,
    Write = 9,
}
