namespace SignFull.Core.Estimators.Theory;

/// <summary>Values that are computed when first asked for. Two threads may both compute one; they get the same answer.</summary>
internal sealed class LazyTable<T>(int count)
{
    private readonly T[] _values = new T[count];
    private readonly bool[] _known = new bool[count];

    public T Get<TState>(int index, TState state, Func<TState, int, T> compute)
    {
        if (!Volatile.Read(ref _known[index]))
        {
            _values[index] = compute(state, index);
            Volatile.Write(ref _known[index], true);
        }

        return _values[index];
    }
}
