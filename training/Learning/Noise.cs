namespace SignFull.Training;

/// <summary>
/// Blurs the inputs that describe a whole file, so that a network learns their trend and cannot know a set by them.
/// </summary>
internal sealed class Noise(Dice dice)
{
    private const int Runs = 1 << 14;

    // Of unit variance.
    private readonly float[] _values =
        Dice.Many(Runs + 256, () => (float)(2 * (dice.Unit() + dice.Unit() + dice.Unit() - 1.5)));

    public void Add(Span<float> inputs, float spread)
    {
        int start = dice.Next(Runs);
        for (int at = 0; at < inputs.Length; at++)
        {
            inputs[at] += spread * _values[start + at];
        }
    }
}
