namespace SignFull.Training;

/// <summary>
/// Draws the examples that are still wrong more often, and says how to weigh them so that the loss stays unbiased.
/// </summary>
internal sealed class Lottery
{
    private const float LeastError = 0.01f;

    private readonly double[] _ends;
    private readonly float[] _errors;

    /// <param name="errors">By example, how far its probability is from its label.</param>
    public Lottery(IReadOnlyList<float> weights, IReadOnlyList<float> errors)
    {
        (_ends, _errors) =
            (new double[weights.Count], [.. errors.Select(error => MathF.Sqrt(error * error) + LeastError)]);
        double sum = 0;
        for (int at = 0; at < _ends.Length; at++)
        {
            _ends[at] = sum += weights[at] * _errors[at];
        }
    }

    public (int Index, float Factor) Draw(Dice dice)
    {
        int found = Array.BinarySearch(_ends, dice.Unit() * _ends[^1]);
        int index = Math.Min(found < 0 ? ~found : found, _ends.Length - 1);
        return (index, 1 / _errors[index]);
    }
}
