using System.Collections.Specialized;
using Parquet.Meta;
using SignFull.Core.Records.Cells;
using PhysicalType = Parquet.Meta.Type;

namespace SignFull.Core.Records.Parquet;

/// <summary>
/// A field of a Parquet schema, which puts its values together again from the leaf columns under it.
/// With each entry a leaf stores a definition level (how many optional or repeated fields on its path are present)
/// and a repetition level (which repeated field on the path it continues, or 0 at the start of a row).
/// </summary>
internal sealed class SchemaNode
{
    private readonly bool _isList;
    private readonly bool _isMap;
    private int _leafCount;

    private SchemaNode(SchemaElement element, SchemaNode? parent, int firstLeaf)
    {
        (Element, FirstLeaf) = (element, firstLeaf);
        bool isRequired = element.RepetitionType is null or FieldRepetitionType.REQUIRED;
        Definition = parent is null ? 0 : parent.Definition + (isRequired ? 0 : 1);
        Repetition = parent is null ? 0 : parent.Repetition + (IsRepeated ? 1 : 0);
        _isList = element.ConvertedType == ConvertedType.LIST || element.LogicalType?.LIST is not null;
        _isMap = element.ConvertedType == ConvertedType.MAP || element.LogicalType?.MAP is not null;

        // The library knows neither type, so it is told of plain bytes and of text.
        IsHalf = element.LogicalType?.FLOAT16 is not null;
        element.LogicalType = IsHalf ? null : element.LogicalType;
        if (element.ConvertedType is ConvertedType.JSON or ConvertedType.ENUM)
        {
            element.ConvertedType = ConvertedType.UTF8;
        }
    }

    public SchemaElement Element { get; }

    public string Name => Element.Name;

    public List<SchemaNode> Children { get; } = [];

    /// <summary>The least definition level at which the field is present.</summary>
    public int Definition { get; }

    public int Repetition { get; }

    /// <summary>The number, among all leaves, of the first under this field.</summary>
    public int FirstLeaf { get; }

    public bool IsHalf { get; }

    /// <summary>Whether writing the values that are read gives a column of the same kind.</summary>
    public bool CanBeWritten => _isList
        ? Children is [{ Children: [{ IsLeaf: true } item] }] && (item.IsText || item.IsNumber)
        : IsLeaf && !IsRepeated && !IsOpaque;

    private bool IsLeaf => Children.Count == 0;

    private bool IsRepeated => Element.RepetitionType == FieldRepetitionType.REPEATED;

    private bool IsText => Element.ConvertedType == ConvertedType.UTF8 || Element.LogicalType?.STRING is not null;

    /// <summary>A number that stands for nothing else, such as a date.</summary>
    private bool IsNumber => Element.LogicalType?.INTEGER is not null
        || Element.ConvertedType is >= ConvertedType.UINT_8 and <= ConvertedType.INT_64
        || (Element is { ConvertedType: null, LogicalType: null }
            && Element.Type is PhysicalType.INT32 or PhysicalType.INT64 or PhysicalType.FLOAT or PhysicalType.DOUBLE);

    /// <summary>Bytes or a UUID, which are written as text.</summary>
    private bool IsOpaque => Element.Type is PhysicalType.BYTE_ARRAY or PhysicalType.FIXED_LEN_BYTE_ARRAY
        && !IsText && Element.ConvertedType != ConvertedType.DECIMAL;

    /// <param name="elements">The tree in depth-first order, as the file lists it.</param>
    public static SchemaNode Build(List<SchemaElement> elements, string path)
    {
        if (elements.Count > InputLimits.Columns)
        {
            throw InputLimits.TooManyColumns(path);
        }

        int next = 0, leaves = 0;
        return Take(null, 0);

        SchemaNode Take(SchemaNode? parent, int depth)
        {
            if (depth > InputLimits.Depth)
            {
                string tooDeep = FormattableString.Invariant($"nested more than {InputLimits.Depth} deep");
                throw InputLimits.Exceeded($"The columns of '{path}' are {tooDeep}, the limit. Flatten them.", path);
            }

            var node = new SchemaNode(elements[next++], parent, leaves);
            while (node.Children.Count < node.Element.NumChildren)
            {
                node.Children.Add(Take(node, depth + 1));
            }

            leaves += node.IsLeaf ? 1 : 0;
            node._leafCount = leaves - node.FirstLeaf;
            return node;
        }
    }

    public IEnumerable<SchemaNode> Leaves() => Children.SelectMany(child => child.IsLeaf ? [child] : child.Leaves());

    /// <summary>The next value of each child.</summary>
    public object?[] ReadRow(LeafColumn[] leaves)
    {
        object?[] row = new object?[Children.Count];
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = Children[i].ReadField(leaves, isListed: false);
        }

        return row;
    }

    /// <param name="isListed">The field is the repeated group of a list or map, and no part of the data.</param>
    private object? ReadField(LeafColumn[] leaves, bool isListed)
    {
        LeafColumn first = leaves[FirstLeaf];
        if (first.Definition < Definition)
        {
            foreach (LeafColumn leaf in leaves.AsSpan(FirstLeaf, _leafCount))
            {
                leaf.Skip();
            }

            return IsRepeated ? Array.Empty<object?>() : null;
        }

        if (!IsRepeated)
        {
            return ReadValue(leaves);
        }

        // Old writers put the element itself here, under one of two names.
        bool isOldElement = Name == "array" || Name.EndsWith("_tuple", StringComparison.Ordinal);
        bool isWrapper = isListed && Children.Count == 1 && !isOldElement;
        SchemaNode element = isWrapper ? Children[0] : this;
        if (element.IsLeaf && element.Repetition == Repetition && first.TakeVector() is { } vector)
        {
            return vector;
        }

        var items = new List<object?>();
        do
        {
            items.Add(isWrapper ? element.ReadField(leaves, isListed: false) : ReadValue(leaves));
        }
        while (!first.AtEnd && first.Repetition == Repetition);
        return items.ToArray();
    }

    private object? ReadValue(LeafColumn[] leaves)
    {
        if (IsLeaf)
        {
            return leaves[FirstLeaf].Take();
        }

        if (Children is not [{ IsRepeated: true } repeated] || !(_isList || _isMap))
        {
            return NestedObject.Of(Children.ConvertAll(child => child.Name), ReadRow(leaves));
        }

        object? items = repeated.ReadField(leaves, isListed: true);
        if (!_isMap || repeated.Children.Count != 2)
        {
            return items;
        }

        List<OrderedDictionary> pairs = [.. ((object?[])items!).Cast<OrderedDictionary>()];
        return NestedObject.Of(pairs.ConvertAll(pair => InvariantText.Of(pair[0])), pairs.ConvertAll(pair => pair[1]));
    }
}
