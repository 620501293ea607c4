using System.Management.Automation;
using SignFull.Core.Codings;

namespace SignFull.Cmdlets;

/// <summary>Gathers queries that arrive as sketches into batches of one coding, checking each against the stored sketches.</summary>
internal sealed class QuerySketches(Action<Sketch> check, Action<Coding, List<Sketch>> sink)
{
    private const int BatchSize = 1024;

    private readonly SketchReader _reader = new();
    private List<Sketch> _batch = [];

    /// <summary>False if the object is not a sketch.</summary>
    public bool TryAdd(PSObject item)
    {
        if (!SketchReader.IsSketch(item))
        {
            return false;
        }

        Sketch sketch = _reader.Read(item);
        check(sketch);
        if (_batch.Count == BatchSize || (_batch.Count > 0 && _batch[0].Origin.Coding != sketch.Origin.Coding))
        {
            Flush();
        }

        _batch.Add(sketch);
        return true;
    }

    public void Flush()
    {
        if (_batch is [var first, ..] batch)
        {
            _batch = [];
            sink(first.Origin.Coding, batch);
        }
    }
}
