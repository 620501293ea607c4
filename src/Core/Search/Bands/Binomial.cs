namespace SignFull.Core.Search.Bands;

/// <summary>The binomial law by its recurrence, since loading MathNet would slow every start.</summary>
internal static class Binomial
{
    /// <summary>The probability of each number of successes, 0 to trials.</summary>
    public static double[] Masses(int trials, double chance)
    {
        // Outwards from the mode, so that nothing that matters underflows.
        double[] masses = new double[trials + 1];
        int mode = Math.Min((int)((trials + 1) * chance), trials);
        masses[mode] = 1;
        for (int m = mode; m < trials; m++)
        {
            masses[m + 1] = masses[m] * (trials - m) * chance / ((m + 1) * (1 - chance));
        }

        for (int m = mode; m > 0; m--)
        {
            masses[m - 1] = masses[m] * m * (1 - chance) / ((trials - m + 1) * chance);
        }

        double total = masses.Sum();
        return Array.ConvertAll(masses, mass => mass / total);
    }

    /// <summary>The largest number of successes that is missed with at most the given chance.</summary>
    public static int Least(int trials, double chance, double miss)
    {
        double[] masses = Masses(trials, chance);
        int least = 0;
        for (double below = 0; least < trials && below + masses[least] <= miss; least++)
        {
            below += masses[least];
        }

        return least;
    }
}
