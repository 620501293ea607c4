using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

/// <summary>A -Sketch argument, checked against its matrix. It also checks that queries belong with these sketches.</summary>
internal sealed class SketchCollection
{
    private readonly PSObject[] _items;
    private readonly Sketch[] _sketches;
    private readonly Matrix _matrix;
    private readonly Work _work;

    // The origin that says most about the columns; null if there are no sketches.
    private readonly SketchOrigin? _origin;
    private SketchOrigin? _acceptedQuery;
    private bool _isByPosition;

    private SketchCollection(PSObject[] items, Matrix matrix, Work work)
    {
        (_items, _matrix, _work, _sketches) = (items, matrix, work, new Sketch[items.Length]);
        var reader = new SketchReader();
        for (int i = 0; i < items.Length; i++)
        {
            work.Progress("Reading sketches", i, items.Length);
            Sketch sketch = _sketches[i] = reader.Read(items[i]);
            if (i == 0 || !ReferenceEquals(sketch.Origin, _sketches[i - 1].Origin))
            {
                RequireMatrix(sketch);
                RequireAlike(sketch, _origin ?? sketch.Origin);
                _origin = _origin is null || _origin.Layout is { Hash: null } && sketch.Origin.Layout.Dimension > 0 ? sketch.Origin : _origin;
            }

            if (matrix.Model is { } model && sketch.Bytes.Length > 0 && !model.CouldHaveMade(sketch.Bytes))
            {
                throw SketchReader.Damaged(sketch.Id, nameof(Sketch.Code));
            }
        }

        Sketcher = new Sketcher(matrix, _origin?.Coding ?? Coding.Sign);
        Ids = Array.ConvertAll(_sketches, sketch => sketch.Id);
    }

    public int Count => _sketches.Length;

    public IReadOnlyList<string> Ids { get; }

    public Sketcher Sketcher { get; }

    /// <summary>The matrix's columns or, if it has none, the sketches'.</summary>
    private RowLayout? Expected => _matrix.Features.Layout ?? _origin?.Layout.Expected;

    public static SketchCollection Bind(PSObject[] sketches, Matrix matrix, Work work) => new(sketches, matrix, work);

    /// <summary>Refuses a sketch that cannot be in one set with those of an earlier origin.</summary>
    public static void RequireAlike(Sketch sketch, SketchOrigin earlier)
    {
        if (sketch.Origin.Difference(earlier) is { } difference)
        {
            throw Mismatch($"Sketch '{sketch.Id}' differs from the sketches before it in {difference}. Give sketches that were made in the same way.", sketch.Id);
        }
    }

    /// <summary>Adds what is known about how query rows must line up.</summary>
    public ReadOptions Configure(ReadOptions queries)
    {
        // A wildcard chooses columns, but says nothing of their order.
        _isByPosition = Expected?.Columns is not null || queries.Property?.All(name => !name.AsSpan().ContainsAny('*', '?')) == true;
        return queries with
        {
            Expected = Expected,
            TakesOtherNames = _matrix.Features.Layout is null,
            Arrange = _origin?.Layout.Hash is { } hash ? names => HashedColumns.Arrange(names, hash) : null,
        };
    }

    /// <summary>The codes laid out for a search, at the same indices, with blank rows excluded.</summary>
    public SketchSet ToSet()
    {
        var set = new SketchSet(Sketcher);
        var blank = new byte[Sketcher.ByteCount];
        for (int i = 0; i < Count; i++)
        {
            byte[] code = _sketches[i].Bytes;
            set.Add(code.Length == 0 ? blank : code);
            if (code.Length == 0)
            {
                set.Exclude(i);
            }
        }

        return set;
    }

    /// <summary>The label and the columns that -KeepProperty put on a sketch.</summary>
    public IEnumerable<KeyValuePair<string, object?>> Kept(int index)
    {
        List<string> names = [];
        List<object?> values = [];
        ShellValues.ReadColumns(_items[index], names, values);
        return names.Zip(values, KeyValuePair.Create).Where(column => !SketchReader.IsOwnProperty(column.Key));
    }

    /// <summary>Refuses a query sketch from another matrix or other columns. Its coding is for the estimator to judge.</summary>
    public void CheckQuery(Sketch query)
    {
        if (!ReferenceEquals(query.Origin, _acceptedQuery))
        {
            RequireMatrix(query);
            RequireColumns(query.Origin.Layout, byPosition: false);
            _acceptedQuery = query.Origin;
        }
    }

    /// <summary>Refuses query rows that the reader could not line up by name, because neither matrix nor sketches hold the names.</summary>
    public void CheckQueries(RowBatch queries)
    {
        if (queries.IndexOfColumn(nameof(Sketch.MatrixFingerprint)) >= 0 && queries.IndexOfColumn(nameof(Sketch.Code)) >= 0)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument, $"'{queries.File}' holds sketches, not rows. Pipe them in with Import-Csv or ConvertFrom-Json.");
        }

        SketchLayout layout = SketchLayout.Of(queries.Layout);
        if (!_isByPosition && queries.Layout is { Kind: RowKind.Vector, Columns: { } names } && HashedColumns.AreOtherNames(names) && _origin?.Layout.Difference(layout) is not null)
        {
            RequireColumns(layout, byPosition: true);
            _isByPosition = true;
            _work.Warn("The sketches were made from columns of other names, so the columns go by position. To give the order yourself, list them with -Property.");
            return;
        }

        RequireColumns(layout, _isByPosition);
    }

    private static SignFullException Mismatch(string message, string? id = null) => new(ErrorId.SketchMismatch, Fault.Argument, message) { Target = id };

    private void RequireMatrix(Sketch sketch)
    {
        if (sketch.Origin.Difference(_matrix) is { } difference)
        {
            throw Mismatch($"Sketch '{sketch.Id}' was made with a matrix that differs from -Matrix in {difference}. Give the matrix that made it, or sketch the rows again.", sketch.Id);
        }
    }

    private void RequireColumns(SketchLayout queries, bool byPosition)
    {
        if (_matrix.Features.Layout?.Columns is null && _origin?.Layout.Difference(queries, byPosition) is { } difference)
        {
            throw Mismatch($"The sketches differ from the queries in {difference}. Read both with the same -As, and list the matching columns in order with -Property, "
                + "or pipe rows to New-ProjectionMatrix, so that the matrix lines columns up by name.");
        }
    }
}
