using System.Globalization;
using SignFull.Core.Common;

namespace SignFull.Core.Codings;

/// <summary>Turns labels into the numbers that LIBSVM wants: numbers stay as they are, and names are numbered from 1.</summary>
internal sealed class ClassLabels
{
    private readonly OrderedDictionary<string, int> _classes = new(StringComparer.Ordinal);
    private readonly bool _isFixed;
    private bool _hasNumbers;

    /// <param name="classes">The names in the order of their numbers; if there are none, in the order that they come.</param>
    public ClassLabels(IEnumerable<string> classes)
    {
        foreach (string name in classes)
        {
            _classes.TryAdd(name, _classes.Count + 1);
        }

        _isFixed = _classes.Count > 0;
    }

    /// <summary>The names that were numbered as they came, which another file may number differently.</summary>
    public IReadOnlyList<string> Discovered => _isFixed ? [] : _classes.Keys;

    public string Number(string label, string id)
    {
        if (!_isFixed && double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number))
        {
            _hasNumbers = true;
            return _classes.Count == 0 ? number.ToString(CultureInfo.InvariantCulture) : throw Invalid(label, id, "is a number, but those before it are names");
        }

        if (!_classes.TryGetValue(label, out int known))
        {
            _classes[label] = known = _isFixed ? throw Invalid(label, id, "is not one of -Class")
                : _hasNumbers ? throw Invalid(label, id, "is a name, but those before it are numbers")
                : _classes.Count + 1;
        }

        return known.ToString(CultureInfo.InvariantCulture);
    }

    private static SignFullException Invalid(string label, string id, string fault) =>
        new(ErrorId.InvalidLabel, Fault.Data, $"The label '{label}' of sketch '{id}' {fault}. Mend it, or list every label with -Class.") { Target = id };
}
